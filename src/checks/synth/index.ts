import type { ControlStyle } from '../../analyses/operation-synthesis/cluster.ts';
import { generate, plansOf, SYNTH_HEADER } from '../../analyses/operation-synthesis/generate.ts';
import type { Plan } from '../../analyses/operation-synthesis/plan.ts';
import { readText } from '../../formats/text-file.ts';
import { isItl } from '../../frontends/file-kind.ts';
import { readSpec } from '../../frontends/itl/index.ts';
import { InputError } from '../../model/errors.ts';
import { type Illustrated } from '../../model/result/exhibit.ts';
import type { Result, SynthReport } from '../../model/result/result.ts';
import { type Check, runChecks } from '../../session/check-list.ts';
import { aboutDesign } from '../../session/input.ts';
import { checkGenerated, writeGenerated } from '../../session/output/generated-file.ts';
import { Outbox } from '../../session/output/outbox.ts';
import { illustrated, type Session } from '../../session/session.ts';
import { claimOf } from '../complete/claim.ts';
import { Contract } from '../complete/contract.ts';
import { completenessChecks } from '../complete/index.ts';
import { BoundSpec } from '../operations/bound-spec.ts';
import { requireParameters } from '../operations/parameters.ts';
import { anchoring } from './anchoring.ts';
import { type SynthOptions, validateSynth } from './options.ts';
import { Rivals } from './rivals.ts';

/** These tests look at the paths through the RTL, so they wait for it. */
const needsRtl = ({ info }: Check): boolean => info.kind === 'composition' || info.kind === 'structure';

const modulesIn = (file: string): string[] =>
  Array.from(
    readText(file)
      .replace(/\/\/.*|\/\*[^]*?\*\/|"(?:\\.|[^"\\\n])*"/g, '')
      .matchAll(/\bmodule\s+(?:automatic\s+|static\s+)?([\w$]+)/g),
    ([, name]) => name,
  );

async function styleFor(rivals: Rivals, wanted: ControlStyle | undefined): Promise<ControlStyle | undefined> {
  const earlyWinner = wanted === 'deterministic' ? undefined : await rivals.earlyWinner();
  if (!earlyWinner) return wanted;
  if (wanted !== 'multiple-hot') return 'deterministic';
  const [winner, loser] = earlyWinner;
  throw new InputError(`multiple-hot control would keep '${loser.name}' running after '${winner.name}' is certain`, {
    place: loser.place,
    hint: `use --control deterministic, or let '${loser.name}' assume as early that '${winner.name}' does not apply`,
  });
}

/** Runs checks as the next part of a report. */
function stage(
  title: { design: string },
  checks: readonly Check[],
  session: Session,
  outbox: Outbox,
): Promise<Result[]> {
  session.emit({ type: 'design', ...title, properties: checks.map(({ info }) => info) });
  return runChecks(checks, session, outbox);
}

/**
 * Generates RTL from the complete operation properties in `.itl` files, and proves them on it. Other files are the RTL of
 * hand-written submodules. `output` is written only if everything holds.
 */
export async function synth(files: readonly string[], options: SynthOptions): Promise<SynthReport> {
  return (await illustratedSynth(files, options)).report;
}

export async function illustratedSynth(
  files: readonly string[],
  options: SynthOptions,
): Promise<Illustrated<SynthReport>> {
  validateSynth(files, options);
  const { output, control, proof = true, anchored = false } = options;
  await checkGenerated(output, SYNTH_HEADER);
  return illustrated(options, async (session) => {
    const [spec, rtl] = [readSpec(files.filter(isItl), options), files.filter((file) => !isItl(file))];
    spec.warnings.forEach(session.warn);
    const design = spec.top.name;
    requireParameters(spec, options.parameters);
    const written = new Set(rtl.flatMap(modulesIn));
    const plans = plansOf(spec, written);
    const outbox = new Outbox(`${design}_synth`, files, options, { signal: session.clock.signal, warn: session.warn });

    const alone = await BoundSpec.of(spec, [], options, session);
    const rivals = new Map(
      [...plans].flatMap(([block, own]) =>
        [...own].map(([cluster, plan]) => [plan, new Rivals(plan, block, cluster, alone.decider)] as const),
      ),
    );
    const tests = [
      ...completenessChecks(alone).filter((check) => !needsRtl(check)),
      ...[...rivals.values()].flatMap(({ checks }) => checks),
    ];
    const results = proof ? await stage({ design }, tests, session, outbox) : [];
    if (results.some(({ status }) => status !== 'proved'))
      return session.report('synth', { design, results, controls: [] });

    const styles = new Map<Plan, ControlStyle | undefined>();
    for (const [plan, each] of rivals) styles.set(plan, await styleFor(each, control));
    if (session.clock.signal.aborted)
      return { ...session.report('synth', { design, results, controls: [] }), status: 'unknown' };
    const generated = generate(spec, plans, written, (plan) => styles.get(plan));
    const about = { design, controls: generated.controls };
    if (!proof) {
      await writeGenerated(output, generated.text, SYNTH_HEADER);
      return { ...session.report('synth', { ...about, results, output }), status: 'unknown' };
    }
    const draft = await outbox.write('draft.sv', () => generated.text);
    if (draft === undefined)
      throw new InputError('the RTL cannot be written for its proof', { hint: 'name another folder with --out' });
    const bound = await session.read(() => BoundSpec.of(spec, [draft, ...rtl], options, session, generated.signals));
    if (!bound?.design) return { ...session.report('synth', { ...about, results, draft }), status: 'unknown' };
    const contract = new Contract(spec.top, bound);
    const proofs = [
      ...bound.proofs(options, anchoring(spec, generated, anchored)),
      ...completenessChecks(bound, contract).filter(needsRtl),
    ];
    results.push(
      ...(await stage({ ...aboutDesign(bound.design), design: `${design}, as generated` }, proofs, session, outbox)),
    );
    if (
      results.some(({ status }) => status === 'failed') &&
      [...rivals.keys()].some(({ graph }) => (graph.reset.resetEnd ?? 0) > 1)
    )
      session.warn(
        'the RTL is reset whenever the first condition of the reset sequence holds; that must not happen in normal running',
      );
    if (results.some(({ status }) => status !== 'proved')) return session.report('synth', { ...about, results, draft });
    await writeGenerated(output, generated.text, SYNTH_HEADER);
    await outbox.remove('draft.sv');
    if (anchored) session.warn('with --anchored, each operation is proved only where the graph starts it');
    const claim = claimOf(contract, bound.design, results, options.parameters ?? {});
    if (claim.warmUp > 0)
      session.warn(
        `a property looks back past the reset, so the RTL needs ${claim.warmUp} cycles of its clock before that`,
      );
    return session.report('synth', { ...about, results, output, claim });
  });
}
