import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import typescript from 'typescript-eslint';

/** What each folder of src/ may import. docs/architecture.md says why. */
const layers = {
  model: [],
  solvers: ['model'],
  evidence: ['model', 'solvers'],
  transforms: ['model', 'solvers', 'evidence'],
  engines: ['model', 'solvers', 'evidence', 'transforms'],
  run: ['model', 'solvers', 'evidence', 'transforms', 'engines'],
  formats: ['model'],
  frontends: ['model', 'formats'],
  analyses: ['model', 'solvers', 'evidence', 'transforms', 'formats', 'frontends'],
  session: ['model', 'solvers', 'evidence', 'transforms', 'run', 'formats', 'frontends'],
  checks: ['model', 'solvers', 'evidence', 'transforms', 'run', 'formats', 'frontends', 'analyses', 'session'],
  report: ['model', 'formats'],
  cli: ['model', 'session', 'checks', 'report'],
};

const layerRules = Object.entries(layers).map(([layer, allowed]) => {
  const forbidden = Object.keys(layers).filter((other) => other !== layer && !allowed.includes(other));
  const pattern = {
    regex: `^(\\.\\./)+((${forbidden.join('|')})/|index\\.ts$)`,
    message: `src/${layer} may import only: ${allowed.join(', ') || 'itself'}.`,
  };
  return { files: [`src/${layer}/**`], rules: { 'no-restricted-imports': ['error', { patterns: [pattern] }] } };
});

export default defineConfig(
  { ignores: ['dist/', 'src/report/html/bundle/'] },
  js.configs.recommended,
  typescript.configs.strict,
  {
    files: ['src/**/*.{ts,tsx}', 'bench/**/*.ts', 'scripts/**/*.ts'],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/switch-exhaustiveness-check': ['error', { considerDefaultExhaustiveForUnions: true }],
      '@typescript-eslint/no-floating-promises': 'error',
    },
  },
  ...layerRules,
);
