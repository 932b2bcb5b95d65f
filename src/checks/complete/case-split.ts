import type { Operation } from '../../frontends/itl/spec.ts';
import { type Lit, not, notIf } from '../../model/aig/aig.ts';
import { type Outcome, passed, UNKNOWN } from '../../session/check-list.ts';
import type { Decider } from '../../session/decider.ts';
import { AT_ONCE, Link, type Subject } from './chain.ts';
import { type Atom, formatAtoms, formatUnmet, quoted, Scene } from './gaps.ts';

/** Each atom of a gap costs a question to find out whether the sentence needs it. */
const MAX_ATOMS_TRIED = 40;

/** Whatever happens where `from` ends, the assumptions of one of its successors are met. */
export async function caseSplit(subject: Subject, from: Operation, decider: Decider): Promise<Outcome> {
  const successors = subject.graph.successors.get(from) ?? [];
  const setUp = (): Link => {
    const link = new Link(subject, from, successors, 1);
    link.assume(link.factsAt([...from.assumptions, ...from.commitments], AT_ONCE, 1));
    return link;
  };
  const isCovered = (link: Link, anchor: number): Lit =>
    link.builder.any(successors.map(({ assumptions }) => link.meets(assumptions, anchor, 0)));
  const answer = await decider.decide(() => {
    const link = setUp();
    for (const { anchor, when } of link.ends) link.goals.push(link.builder.implies(when, isCovered(link, anchor)));
    return link;
  });
  if (answer.status === 'unknown') return UNKNOWN;
  if (answer.status === 'holds') {
    if (!answer.isVacuous) return passed(answer);
    return {
      status: 'failed',
      evidence: answer.evidence,
      message: `no run can go through ${quoted(from.name)}: it contradicts itself or the constraints`,
    };
  }
  const { query, value, goal } = answer;
  const { anchor } = query.ends[goal];
  const scene = new Scene(query, value, anchor);
  const unmet = successors.flatMap((each) =>
    [scene.firstFalse(each.assumptions) ?? []].flat().map((fact) => ({ each, fact })),
  );
  let atoms = [
    ...new Map(unmet.flatMap(({ fact }) => scene.reasonsFor(fact.term)).map((atom) => [atom.term, atom])).values(),
  ];
  for (const atom of atoms.slice(-MAX_ATOMS_TRIED).reverse()) {
    const others = atoms.filter((each) => each !== atom);
    const { status } = await decider.decide(() => {
      const link = setUp();
      const holds = ({ term, isTrue }: Atom): Lit => notIf(link.copies[0].bit(term, anchor), !isTrue);
      link.assume([link.ends[goal].when, ...others.map(holds)]);
      link.goals.push(not(isCovered(link, anchor)));
      return link;
    });
    if (status === 'holds') atoms = others;
  }
  const gap = atoms.length > 0 ? `covers ${formatAtoms(subject.terms, atoms)}` : 'can start';
  return {
    status: 'failed',
    evidence: answer.evidence,
    message: `after ${quoted(from.name)}, no operation ${gap}`,
    details:
      unmet.length > 0 ? unmet.map(({ each, fact }) => formatUnmet(each, fact)) : ['the graph gives it no successor'],
    ...query.show(value, 1, anchor),
  };
}
