/** The closing statement: what completeness covers, and what it rests on. */
import { Blaster } from '../../frontends/itl/meaning.ts';
import { type Block, blocksOf, type Requirement } from '../../frontends/itl/spec.ts';
import { reachOf, type Signal } from '../../frontends/itl/term.ts';
import { AigBuilder } from '../../model/aig-builder.ts';
import type { Word } from '../../model/aig.ts';
import type { Design } from '../../model/design.ts';
import { formatPlace } from '../../model/errors.ts';
import type { Claim } from '../../model/result.ts';
import { type Check, checkOf } from '../check-list.ts';
import { spanOf } from '../operations/machine.ts';
import type { Contract } from './contract.ts';
import { listed, quoted } from './gaps.ts';

export const requirementsOf = ({ clusters, requirements }: Block): Requirement[] => [
  ...clusters.flatMap(({ graph }) => graph?.requirements ?? []),
  ...requirements,
];

/** A set that forgot an output would pass every other test. */
export function outputsCheck(top: Block, design: Design | undefined): Check {
  const builder = new AigBuilder();
  const current = new Map<Signal, Word>();
  const fresh = ({ type }: Signal): Word => Array.from({ length: type.width }, () => builder.input());
  for (const signal of top.signals) current.set(signal, fresh(signal));
  const blaster = new Blaster(builder, (signal, cycle) => (cycle === 0 && current.get(signal)) || fresh(signal));
  const covered = new Set(
    requirementsOf(top).flatMap(({ value, guard }) => (guard.value === 0n ? [] : blaster.word(value))),
  );
  const outputs = top.signals.filter(({ role }) => role === 'output');
  const open = outputs.filter(
    (output) => !top.ignored.includes(output) && !current.get(output)?.every((bit) => covered.has(bit)),
  );
  const undeclared = (design?.ports ?? []).filter(
    ({ name, direction }) => direction !== 'input' && !outputs.some(({ path }) => path === name),
  );
  const names = [...open, ...undeclared].map(({ name }) => quoted(name));
  return checkOf(`${top.name} outputs`, 'determination', top.place, async () => {
    if (names.length === 0) return { status: 'proved' };
    const message = `no \`require\` covers all of the output${names.length > 1 ? 's' : ''} ${listed(names)}`;
    return {
      status: 'failed',
      message,
      hint: "declare each output, and name it with 'require', or with 'ignore' if it does not matter",
    };
  });
}

export function claimOf({ block, boundary }: Contract, isAboutRtl: boolean): Claim {
  const origins = [...new Set(boundary.parts.map(({ origin }) => origin))];
  const operations = blocksOf(block).flatMap(({ clusters }) => clusters.flatMap((cluster) => cluster.operations));
  const lookBack = Math.max(0, ...operations.map((operation) => (operation.resetEnd ?? 0) - spanOf(operation).first));
  return {
    isAboutRtl,
    reset: [
      ...new Set(block.reset.map(({ text, cycle }) => (cycle === undefined ? text : `${text} in cycle ${cycle}`))),
    ],
    warmUp: Math.max(0, lookBack + reachOf(block.reset.map(({ term }) => term)).first),
    constraints: origins.flatMap((each) =>
      'rules' in each ? [{ name: each.name, source: formatPlace(each.place), condition: each.text }] : [],
    ),
    given: [...new Set(origins.flatMap((each) => ('rules' in each ? [] : [each.text])))],
    determined: [...new Set(requirementsOf(block).map(({ text }) => text))],
    ignored: block.ignored.map(({ name }) => name),
  };
}
