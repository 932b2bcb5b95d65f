/** The folders of src/ that each may import. docs/architecture.md says why. */
const ARROWS = {
  model: [],
  solvers: ['model'],
  evidence: ['model', 'solvers/cdcl'],
  transforms: ['model', 'solvers'],
  engines: ['model', 'solvers', 'evidence', 'transforms'],
  run: ['model', 'evidence', 'transforms', 'engines'],
  formats: ['model'],
  frontends: ['model', 'formats', 'solvers/cdcl'],
  analyses: ['model', 'solvers', 'evidence', 'formats', 'frontends'],
  session: ['model', 'evidence', 'transforms', 'run', 'formats', 'frontends'],
  checks: ['model', 'solvers', 'evidence', 'transforms', 'formats', 'frontends', 'analyses', 'session'],
  report: ['model', 'formats'],
  cli: ['model', 'session', 'checks', 'report'],
};

const arrows = Object.entries(ARROWS).map(([folder, allowed]) => ({
  name: `imports-of-${folder}`,
  comment: `src/${folder} may import only itself${allowed.map((other) => `, ${other}`).join('')}.`,
  from: { path: `^src/${folder}/` },
  to: { path: '^src/', pathNot: `^src/(${[folder, ...allowed].join('|')})/` },
}));

const rules = [
  ...arrows,
  {
    name: 'no-cycle',
    comment: 'No file imports itself by way of others, not even for a type.',
    from: {},
    to: { circular: true },
  },
  {
    name: 'no-stray-file',
    comment: 'Each file is in a folder that has a row in ARROWS, and each file of checks/ in the folder of a command.',
    module: {
      path: `^src/(checks/[^/]+$|(?!(${Object.keys(ARROWS).join('|')})/|index\\.ts$))`,
      numberOfDependentsLessThan: 100,
    },
    from: {},
  },
  { name: 'no-missing-import', from: {}, to: { couldNotResolve: true, path: '^\\.' } },
];

export default {
  forbidden: rules.map((rule) => ({ ...rule, severity: 'error' })),
  options: {
    doNotFollow: { path: 'node_modules' },
    exclude: { path: '^src/report/html/bundle/' },
    tsPreCompilationDeps: true,
  },
};
