/** The closing statement: what completeness covers, and what it rests on. */
import { Blaster } from '../../frontends/itl/meaning.ts';
import { type Block, type Requirement } from '../../frontends/itl/spec.ts';
import type { Signal } from '../../frontends/itl/term.ts';
import { AigBuilder } from '../../model/aig/aig-builder.ts';
import { firstLatch, type Lit, nodeOf, TRUE, type Word } from '../../model/aig/aig.ts';
import type { Design } from '../../model/aig/design.ts';
import { formatPlace } from '../../model/errors.ts';
import { allOf } from '../../model/problem/evidence.ts';
import type { Claim, Result } from '../../model/result/result.ts';
import { type Check, checkOf, passed, UNKNOWN } from '../../session/check-list.ts';
import { type BoundSpec, warmUpOf } from '../operations/bound-spec.ts';
import type { Contract } from './contract.ts';
import { listed, quoted } from './gaps.ts';
import { Runs } from './runs.ts';

export const requirementsOf = ({ clusters, requirements }: Block): Requirement[] => [
  ...clusters.flatMap(({ graph }) => graph?.requirements ?? []),
  ...requirements,
];

/** A set that forgot an output would pass every other test. */
export const outputsCheck = ({ block, boundary }: Contract, { design, decider }: BoundSpec): Check =>
  checkOf(`${block.name} outputs`, 'determination', block.place, async () => {
    const requirements = requirementsOf(block);
    const answers = await Promise.all(
      requirements.map(({ guard }) =>
        decider.decide(() => {
          const runs = new Runs();
          for (const { condition } of boundary.parts)
            if ('term' in condition) runs.premises.push(runs.meets([condition], 0, 0));
          runs.premises.push(runs.copies[0].bit(guard));
          return runs;
        }),
      ),
    );
    const decided = answers.filter((answer) => answer.status !== 'unknown');
    if (decided.length < answers.length) return UNKNOWN;
    const idle = requirements.filter((_, i) => answers[i].status === 'holds' && answers[i].isVacuous);
    const names = uncovered(
      block,
      requirements.filter((each) => !idle.includes(each)),
      design,
    ).map(quoted);
    if (names.length === 0) return passed(...decided);
    return {
      status: 'failed',
      evidence: allOf(decided.map(({ evidence }) => evidence)),
      message: `no \`require\` covers all of the output${names.length > 1 ? 's' : ''} ${listed(names)}`,
      details: idle.map(({ text, place }) => `${formatPlace(place)}: the guard of ${quoted(text)} is never true`),
      hint: "declare each output, and name it with 'require', or with 'ignore' if it does not matter",
    };
  });

function uncovered(top: Block, requirements: readonly Requirement[], design: Design | undefined): string[] {
  const builder = new AigBuilder();
  const current = new Map<Signal, Word>();
  const fresh = ({ type }: Signal): Word => Array.from({ length: type.width }, () => builder.input());
  for (const signal of top.signals) current.set(signal, fresh(signal));
  const blaster = new Blaster(builder, (signal, cycle) => (cycle === 0 && current.get(signal)) || fresh(signal));
  const covered = new Set(requirements.flatMap(({ value }) => blaster.word(value)));
  const outputs = top.signals.filter(({ role }) => role === 'output');
  const open = outputs.filter(
    (output) => !top.ignored.includes(output) && !current.get(output)?.every((bit) => covered.has(bit)),
  );
  const undeclared = (design?.ports ?? []).filter(
    ({ name, direction }) => direction !== 'input' && !outputs.some(({ path }) => path === name),
  );
  return [...open, ...undeclared].map(({ name }) => name);
}

/** Only a search from the first state can lean on them. */
function leansOnInitialValues({ aig, signals }: Design, results: readonly Result[]): boolean {
  const isInitialised = (bit: Lit): boolean =>
    nodeOf(bit) >= firstLatch(aig) && aig.reset[nodeOf(bit) - firstLatch(aig)] <= TRUE;
  const wasSearched = results.some(({ kind, reachability }) => kind === 'assert' || reachability !== undefined);
  return wasSearched && signals.some(({ bits }) => bits.some(isInitialised));
}

export function claimOf(
  { block, boundary }: Contract,
  design: Design | undefined,
  results: readonly Result[],
  parameters: Claim['parameters'],
): Claim {
  const origins = [...new Set(boundary.parts.map(({ origin }) => origin))];
  return {
    isAboutRtl: design !== undefined,
    parameters,
    usesInitialValues: design !== undefined && leansOnInitialValues(design, results),
    reset: [
      ...new Set(block.reset.map(({ text, cycle }) => (cycle === undefined ? text : `${text} in cycle ${cycle}`))),
    ],
    warmUp: warmUpOf(block),
    constraints: origins.flatMap((each) =>
      'rules' in each ? [{ name: each.name, source: formatPlace(each.place), condition: each.text }] : [],
    ),
    given: [...new Set(origins.flatMap((each) => ('rules' in each ? [] : [each.text])))],
    determined: [...new Set(requirementsOf(block).map(({ text }) => text))],
    ignored: block.ignored.map(({ name }) => name),
  };
}
