import { type Block, blocksOf, type Spec } from '../../frontends/itl/spec.ts';
import { InputError } from '../../model/errors.ts';
import { type Illustrated } from '../../model/result/exhibit.ts';
import type { CompleteReport } from '../../model/result/result.ts';
import { type Check, runChecks } from '../../session/check-list.ts';
import { aboutDesign } from '../../session/input.ts';
import { Outbox } from '../../session/output/outbox.ts';
import { illustrated } from '../../session/session.ts';
import { BoundSpec } from '../operations/bound-spec.ts';
import { claimOf, outputsCheck, requirementsOf } from './claim.ts';
import { Contract } from './contract.ts';
import { type CompleteOptions, validateComplete } from './options.ts';
import { picturesOf } from './picture.ts';

function requireDescription(top: Block): void {
  const hasGraph = blocksOf(top).some(({ clusters }) => clusters.some(({ graph }) => graph));
  if (hasGraph && requirementsOf(top).length > 0) return;
  throw new InputError(
    `${top.name} has no '${hasGraph ? 'require' : 'graph'}', so it does not say what would make it complete`,
    {
      place: top.place,
      hint: "add one, or check its properties alone with 'gateproof prove'",
    },
  );
}

export function completenessChecks(bound: BoundSpec, contract = new Contract(bound.spec.top, bound)): Check[] {
  requireDescription(bound.spec.top);
  return [...contract.checks, outputsCheck(contract, bound)];
}

/**
 * Proves the operation properties of `.itl` files on the RTL among `files`, and proves that together they fix every
 * required output in every cycle. With no RTL, only the second. A gap is a result, not an error.
 */
export async function complete(files: readonly string[], options: CompleteOptions = {}): Promise<CompleteReport> {
  return (await illustratedComplete(files, options)).report;
}

export async function illustratedComplete(
  files: readonly string[],
  options: CompleteOptions,
): Promise<Illustrated<CompleteReport>> {
  validateComplete(files, options);
  let read: Spec | undefined;
  const { report, gallery } = await illustrated(options, async (session): Promise<CompleteReport> => {
    const bound = await session.read(() => BoundSpec.read(files, options, session));
    if (!bound) return session.report('complete', { results: [] });
    const { spec, design } = bound;
    const { top } = spec;
    requireDescription(top);
    read = spec;
    const outbox = new Outbox(`${top.name}_itl`, files, options, { signal: session.clock.signal, warn: session.warn });
    const contract = new Contract(top, bound);
    const checks = [...bound.proofs(options), ...completenessChecks(bound, contract)];
    const about = design ? aboutDesign(design) : { design: top.name };
    session.emit({ type: 'design', ...about, properties: checks.map(({ info }) => info) });
    const results = await runChecks(checks, session, outbox);
    return session.report('complete', {
      ...about,
      results,
      claim: claimOf(contract, design, results, options.parameters ?? {}),
    });
  });
  return { report, gallery: () => ({ ...gallery(), graphs: read ? picturesOf(read) : [] }) };
}
