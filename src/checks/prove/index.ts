import { isItl } from '../../frontends/file-kind.ts';
import { formatPlace, InputError } from '../../model/errors.ts';
import { type Illustrated } from '../../model/result/exhibit.ts';
import type { ProveReport } from '../../model/result/result.ts';
import { type Check, runChecks } from '../../session/check-list.ts';
import { aboutDesign, type Input, readInput, readRtlInput } from '../../session/input.ts';
import type { ProveOptions } from '../../session/options.ts';
import { EvidenceWriter } from '../../session/output/evidence-writer.ts';
import { Outbox } from '../../session/output/outbox.ts';
import { infoOf } from '../../session/properties/property.ts';
import { illustrated, type Session } from '../../session/session.ts';
import { validateProve } from './options.ts';
import { selectProperties } from './selection.ts';
import { settleProperties } from './settle.ts';

/**
 * Proves the assertions and reaches the covers of SystemVerilog files, with the properties of any `.itl` files among
 * them, or of one AIGER or BTOR2 file, and writes the evidence. Rejects with an `InputError` for bad options or input; a
 * property that fails is a result, not an error.
 */
export async function prove(files: readonly string[], options: ProveOptions = {}): Promise<ProveReport> {
  return (await illustratedProve(files, options)).report;
}

export async function illustratedProve(
  files: readonly string[],
  options: ProveOptions,
): Promise<Illustrated<ProveReport>> {
  validateProve(files, options);
  return illustrated(options, async (session) => {
    const { clock, prover, warn, result: resultOf } = session;
    const read = await session.read(async () =>
      files.some(isItl)
        ? readWithItl(files, options, session)
        : { input: await readInput(files, options, clock), itl: [] },
    );
    if (!read) return session.report('prove', { results: [] });
    const { input, itl } = read;
    const { design } = input;
    design.warnings.forEach(warn);
    const skipped = (design.skips ?? []).map((skip) => ({
      name: skip.name,
      kind: skip.kind,
      source: formatPlace(skip.place),
      reason: skip.reason,
    }));
    const about = { ...aboutDesign(design), ...(skipped.length > 0 && { skipped }) };
    const unchecked = skipped.filter(({ kind }) => kind !== 'assume');
    if (unchecked.length > 0 && itl.length + design.properties.length === 0) {
      // With nothing else to check, the run must not pass, and the design is not at fault either.
      const results = unchecked.map(({ reason, ...info }) =>
        resultOf(info, { status: 'unknown', hint: `it is not checked, since ${reason}` }),
      );
      session.emit({ type: 'design', ...aboutDesign(design), properties: results });
      results.forEach((result, index) => session.emit({ type: 'result', index, result }));
      return session.report('prove', { ...about, results });
    }
    const picked = selectProperties(
      { ...design, properties: [...itl.map(({ info }) => info), ...design.properties] },
      options.properties,
    );
    const checks = picked.filter((index) => index < itl.length).map((index) => itl[index]);
    const selected = picked.slice(checks.length).map((index) => index - itl.length);
    const run = { signal: clock.signal, presenter: session.presenter, warn };
    const evidence = new EvidenceWriter(input, files, options, run);
    const properties = [
      ...checks.map(({ info }) => info),
      ...selected.map((index) => infoOf(design.properties[index])),
    ];
    session.emit({ type: 'design', ...aboutDesign(design), properties });
    const emit: Session['emit'] = (event) =>
      session.emit('index' in event ? { ...event, index: checks.length + event.index } : event);
    const results = await Promise.all([
      checks.length > 0 ? runChecks(checks, session, new Outbox(`${design.name}_itl`, files, options, run)) : [],
      selected.length > 0 ? settleProperties(input, selected, { prover, evidence, clock, resultOf, emit, warn }) : [],
    ]);
    return session.report('prove', { ...about, results: results.flat() });
  });
}

async function readWithItl(
  files: readonly string[],
  options: ProveOptions,
  session: Session,
): Promise<{ input: Input; itl: Check[] }> {
  const { BoundSpec, warmUpOf } = await import('../operations/bound-spec.ts');
  const bound = await BoundSpec.read(files, options, session);
  const { design, spec } = bound;
  if (!design) {
    throw new InputError('there is no RTL to prove the properties on', {
      hint: "name its files too; 'gateproof complete' needs none",
    });
  }
  const itl = bound.proofs(options);
  const warmUp = warmUpOf(spec.top);
  if (warmUp > 0) {
    session.warn(
      `some properties look back further than the reset sequence, so they are proved only once the clock has run for ${warmUp} more cycle${warmUp > 1 ? 's' : ''}`,
    );
  }
  if (spec.top.instances.length > 0 || spec.top.clusters.some(({ cuts }) => cuts.length > 0)) {
    session.warn(
      "each instance and cluster is proved under its own constraints; only 'gateproof complete' shows that the others meet them",
    );
  }
  if (!options.reset?.length) return { input: { design }, itl };
  session.warn("--reset applies to the RTL's own assertions only; .itl properties follow their reset property");
  const rtl = files.filter((file) => !isItl(file));
  const outside = { signals: [], parameters: spec.parameters, cuts: [] };
  return { input: { design: await readRtlInput(rtl, { ...options, top: design.name }, session.clock, outside) }, itl };
}
