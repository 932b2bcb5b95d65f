/** From claims on netlists to results. Nothing is proved until every run is known to have been followed to its end. */
import type { Gap } from '../../analyses/program-netlist/netlist.ts';
import type { Unrolled } from '../../analyses/program-netlist/unroll.ts';
import { FALSE, type Lit } from '../../model/aig/aig.ts';
import { formatPlace } from '../../model/errors.ts';
import { groupBy } from '../../model/groups.ts';
import { allOf, type Evidence, REPLAYED } from '../../model/problem/evidence.ts';
import type { PropertyInfo, Result } from '../../model/result/result.ts';
import { uniqueNames } from '../../session/output/evidence-folder.ts';
import type { Outbox } from '../../session/output/outbox.ts';
import { type Conclusion, undecided } from '../../session/result.ts';
import type { Session } from '../../session/session.ts';
import type { Claim } from './claims.ts';
import { type Finding, Satisfiability } from './satisfiability.ts';

export interface Subject {
  readonly name: string;
  /** They share their graph. */
  readonly programs: readonly Unrolled[];
  readonly claims: readonly Claim[];
}

const TERMINATION: PropertyInfo = { name: 'termination', kind: 'termination' };

interface Reason {
  readonly gap: Gap;
  readonly source?: string;
  readonly finding: Promise<Finding>;
}

/** One question for all the gaps that have one cause. */
function reasonsOf({ netlist }: Unrolled, side: Satisfiability): Reason[] {
  const alike = groupBy(netlist.gaps, ({ message }) => message);
  return [...alike.values()].map((gaps) => {
    const place = netlist.target.program.placeOf(gaps[0].address);
    const finding = side.ask(netlist.builder.any(gaps.map(({ active }) => active)));
    return { gap: gaps[0], source: place && formatPlace(place), finding };
  });
}

/** The runs that the assumptions keep, to whatever end. */
function keptRuns({ netlist, end }: Unrolled): Lit {
  const { builder, gaps, faults } = netlist;
  return builder.any([end?.path.active ?? [], gaps.map(({ active }) => active), [...faults.values()].flat()].flat());
}

/** The evidence of those that are proofs. */
const evidenceOf = (findings: readonly Finding[]): Evidence =>
  allOf(findings.flatMap((finding) => (finding.status === 'never' ? [finding.evidence] : [])));

/** It says so if one of `findings` had a proof that does not count. */
const undecidedBy = (findings: readonly Finding[]): Conclusion =>
  undecided({
    withheld: findings.flatMap((finding) => (finding.status === 'unknown' && finding.withheld) || []).at(0),
  });

export async function settle({ name, programs, claims }: Subject, session: Session, outbox: Outbox): Promise<Result[]> {
  const { emit } = session;
  const { paths, builder } = programs[0].netlist;
  emit({ type: 'design', design: name, properties: [...claims.map(({ info }) => info), TERMINATION] });
  const side = new Satisfiability(paths);
  const lemmas = side.ask(builder.any([...paths.lemmas]));
  const reasons = programs.flatMap((program) => reasonsOf(program, side));
  const anyRun = side.ask(builder.all(programs.map(keptRuns)));
  const triggers = claims.map(({ trigger }) => (trigger === undefined ? undefined : side.ask(trigger)));
  const main = new Satisfiability(paths);
  const findings = claims.map(async ({ target, doubt = FALSE }) => {
    const [sure, unsure] = [main.ask(target), side.ask(doubt)];
    const finding = await sure;
    if (finding.status === 'found') return finding;
    const doubtful = await unsure;
    if (doubtful.status !== 'never') return doubtful;
    return finding.status === 'never' ? { ...finding, evidence: evidenceOf([finding, doubtful]) } : finding;
  });

  const results: Result[] = [];
  const publish = (index: number, info: PropertyInfo, conclusion: Conclusion): void => {
    results[index] = session.result(info, conclusion);
    emit({ type: 'result', index, result: results[index] });
  };
  const coverage = (async () => {
    const all = await Promise.all([lemmas, ...reasons.map(({ finding }) => finding)]);
    if (all[0].status === 'found') throw new Error('a path that was pruned can be taken');
    const open = reasons.filter((_, index) => all[index + 1].status !== 'never');
    const isWhole = all.every(({ status }) => status === 'never');
    const isEmpty = (await anyRun).status === 'never';
    return { all, open, isWhole, isEmpty: isWhole && isEmpty, evidence: evidenceOf(all) };
  })();

  const files = uniqueNames(claims.map(({ info }) => info.name));
  const follow = async (claim: Claim, index: number): Promise<void> => {
    const { info } = claim;
    const [found, never] =
      info.kind === 'cover' ? (['covered', 'unreachable'] as const) : (['failed', 'proved'] as const);
    const finding = await findings[index];
    if (finding.status === 'found') {
      const { status, ...shown } = await claim.show(finding.isTrue, outbox, files[index]);
      const details = { engine: finding.engine, ...shown };
      return publish(index, info, status ? { status, ...details } : { status: found, evidence: REPLAYED, ...details });
    }
    for (const ending of ['.txt', '.vcd', '_tb.v', '.1.txt', '.2.txt']) await outbox.remove(files[index] + ending);
    const { all, isWhole, isEmpty, evidence } = await coverage;
    if (finding.status === 'unknown' || !isWhole) return publish(index, info, undecidedBy([finding, ...all]));
    const earlier = await triggers[index];
    const later = await claim.beyond?.(outbox, files[index], earlier?.status === 'never');
    if (later && later.status !== 'holds') return publish(index, info, later);
    const trigger = later?.isTriggered ? undefined : earlier;
    const hint = isEmpty
      ? 'no run meets the assumptions'
      : trigger?.status === 'never'
        ? 'no run puts it to the test'
        : undefined;
    publish(index, info, {
      status: never,
      engine: finding.engine,
      evidence: allOf([finding.evidence, evidence, ...(later ? [later.evidence] : [])]),
      ...(hint && never === 'proved' && { vacuous: true, hint }),
      ...(trigger?.status === 'unknown' && { vacuityUndecided: true }),
    });
  };
  await Promise.all([side.submit(session.prover), main.submit(session.prover), coverage, ...claims.map(follow)]);

  const { all, open, isWhole, isEmpty, evidence } = await coverage;
  const [first, ...others] = open;
  const why = first && {
    ...(first.source && { source: first.source }),
    message: first.gap.message,
    ...(others.length > 0 && { details: others.map(({ gap }) => gap.message) }),
    ...(first.gap.hint && { hint: first.gap.hint }),
  };
  publish(
    claims.length,
    TERMINATION,
    isWhole ? { status: 'proved', engine: 'unrolling', evidence } : { ...why, ...undecidedBy(all) },
  );
  if (isEmpty) {
    const message = 'the assumptions and bounds leave no run that ends, so the proofs say little';
    publish(
      results.length,
      { name: 'assumptions', kind: 'assume' },
      { status: 'failed', evidence: evidenceOf([...all, await anyRun]), message },
    );
  } else if ((await anyRun).status === 'unknown' && isWhole) {
    session.warn('it was not decided whether any run meets the assumptions; if none does, the proofs are vacuous');
  }
  return results;
}
