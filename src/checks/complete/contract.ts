/** What a block assumes and guarantees, and the checks that its clusters and instances add up to that. */
import { outwards } from '../../frontends/itl/block.ts';
import { Blaster } from '../../frontends/itl/meaning.ts';
import type { Block, Cluster, Constraint, Instance } from '../../frontends/itl/spec.ts';
import { AigBuilder } from '../../model/aig/aig-builder.ts';
import { TimeFrames } from '../../model/aig/time-frames.ts';
import { formatPlace } from '../../model/errors.ts';
import * as words from '../../model/word/gates.ts';
import { type Check, checkOf, type Outcome, passed, UNKNOWN } from '../../session/check-list.ts';
import type { Binding } from '../operations/binding.ts';
import { type BoundSpec, inputsOf } from '../operations/bound-spec.ts';
import { Boundary } from './boundary.ts';
import { Composition, type Member } from './composition.ts';
import { listed, quoted } from './gaps.ts';
import { GraphTests } from './graph-tests.ts';
import { type Assumed, assumedBy, labelOf, placeOf } from './parts.ts';
import { type Condition, Runs } from './runs.ts';

/** Every constraint that a proof or a test of the cluster may use. */
const constraintsOf = ({ operations, assertions, graph }: Cluster): Constraint[] => [
  ...new Set(
    [...operations, ...assertions, ...(graph ? [graph] : [])].flatMap(({ dependencies }) => dependencies.constraints),
  ),
];

const guaranteesOf = ({ assertions, graph }: Cluster): Condition[] => [
  ...assertions.flatMap(({ rules }) => rules),
  ...(graph?.requirements ?? []),
];

export class Contract {
  readonly block: Block;
  readonly boundary: Boundary;
  readonly #bound: BoundSpec;
  readonly #cutClusters: (Member & { readonly cluster: Cluster })[] = [];
  readonly #instances: (Member & { readonly instance: Instance; readonly contract: Contract })[];

  constructor(block: Block, bound: BoundSpec) {
    const { decider, spec } = bound;
    const { terms } = spec;
    this.block = block;
    this.#bound = bound;
    const [outer] = block.clusters;
    const hasMembers = block.instances.length > 0 || block.clusters.some(({ cuts }) => cuts.length > 0);
    const assumed = assumedBy(terms, hasMembers ? outer.constraints : [], outer.givens);
    for (const cluster of block.clusters) {
      const own = assumedBy(terms, constraintsOf(cluster), cluster.graph?.givens ?? []);
      if (cluster.cuts.length === 0) {
        assumed.push(...own);
        continue;
      }
      const boundary = new Boundary(inputsOf(block, cluster), own, bound.viewOf(block, cluster), decider);
      this.#cutClusters.push({
        name: cluster.name,
        cluster,
        boundary,
        guarantees: guaranteesOf(cluster),
        outwards: (term) => term,
      });
      assumed.push(
        ...boundary.parts.filter(({ targets }) => targets.length > 0 && targets.every(({ role }) => role === 'input')),
      );
    }
    this.boundary = new Boundary(inputsOf(block), distinct(assumed), bound.viewOf(block), decider);
    this.#instances = block.instances.map((instance) => {
      const contract = new Contract(instance.block, bound);
      const { boundary, guarantees } = contract;
      return {
        name: instance.block.name,
        instance,
        contract,
        boundary,
        guarantees,
        outwards: outwards(terms, instance),
      };
    });
  }

  get guarantees(): Condition[] {
    return [...this.block.clusters.flatMap(guaranteesOf), ...this.block.requirements];
  }

  /** All but the proofs on the RTL, for this block and those within it. */
  get checks(): Check[] {
    const { block } = this;
    const { spec, decider, design } = this.#bound;
    const facts = [
      ...this.boundary.parts.map(({ condition }) => condition),
      ...block.clusters.filter(({ cuts }) => cuts.length === 0).flatMap(guaranteesOf),
    ];
    const composition = new Composition(
      facts,
      [...this.#cutClusters, ...this.#instances],
      decider,
      design !== undefined,
    );
    const view = this.#bound.viewOf(block);
    return [
      ...block.clusters.flatMap((cluster) =>
        cluster.graph ? new GraphTests(spec.terms, block, cluster, cluster.graph, decider).checks : [],
      ),
      ...this.#boundaryChecks(block.name, this.boundary),
      ...this.#cutClusters.flatMap((member) => [
        ...this.#boundaryChecks(member.name, member.boundary),
        checkOf(`${member.name} assumptions`, 'composition', member.cluster.cuts[0].place, () =>
          composition.assumptionsOf(member),
        ),
      ]),
      ...this.#instances.flatMap((member) => [
        ...member.contract.checks,
        ...(view
          ? [
              checkOf(`${member.name} connections`, 'composition', member.instance.place, () =>
                this.#connections(member.instance, view),
              ),
            ]
          : []),
        checkOf(`${member.name} assumptions`, 'composition', member.instance.place, () =>
          composition.assumptionsOf(member),
        ),
      ]),
      ...block.requirements.map((each) =>
        checkOf(`${block.name}.${each.name}`, 'composition', each.place, () => composition.requirement(each)),
      ),
    ];
  }

  #boundaryChecks(name: string, boundary: Boundary): Check[] {
    const { place } = this.block;
    const implementability = async (): Promise<Outcome> => (await boundary.analysis).fault ?? this.#resetIsPossible();
    const structure = async (): Promise<Outcome> => {
      const { loop, evidence } = (await boundary.analysis).ordering;
      if (!loop) return { status: 'proved', engine: 'graph', evidence };
      if (boundary.isInDoubt) return UNKNOWN;
      const message = `${labelOf(loop.part)} closes a loop within one cycle: ${loop.steps.join(' → ')}`;
      return { status: 'failed', evidence, message, details: [formatPlace(placeOf(loop.part))] };
    };
    return [
      checkOf(`${name} inputs`, 'implementability', place, implementability),
      ...(this.#bound.design ? [checkOf(`${name} inputs`, 'structure', place, structure)] : []),
    ];
  }

  async #resetIsPossible(): Promise<Outcome> {
    const { reset } = this.block;
    const answer = await this.#bound.decider.decide(() => {
      const runs = new Runs();
      runs.premises.push(runs.meets(reset, 0, 0));
      return runs;
    });
    if (answer.status !== 'holds') return UNKNOWN;
    if (!answer.isVacuous) return passed(answer);
    return {
      status: 'failed',
      evidence: answer.evidence,
      message: `no run meets the whole reset sequence: ${listed(reset.map(({ text }) => quoted(text)))}`,
    };
  }

  /** The ports of the RTL's instance must be connected as the properties say. */
  async #connections({ block, connections }: Instance, view: Binding): Promise<Outcome> {
    const ports = [...connections];
    const answer = await this.#bound.decider.decide(() => {
      const builder = new AigBuilder();
      const frames = new TimeFrames(view.design.aig, builder);
      const blaster = new Blaster(builder, (signal) => view.bitsOf(signal).map((bit) => frames.at(bit, 0)));
      return {
        builder,
        premises: [],
        goals: ports.map(([port, { term }]) => words.equal(builder, blaster.read(port, 0), blaster.word(term))),
      };
    });
    if (answer.status !== 'violated') return answer.status === 'holds' ? passed(answer) : UNKNOWN;
    const [port, { place }] = ports[answer.goal];
    const message = `the RTL connects the port ${quoted(port.name)} of ${quoted(block.name)} to something else`;
    return { status: 'failed', evidence: answer.evidence, engine: 'sat', message, details: [formatPlace(place)] };
  }
}

/** Several clusters may use one constraint. */
function distinct(assumed: readonly Assumed[]): Assumed[] {
  const seen = new Map<Assumed['origin'], Set<unknown>>();
  return assumed.filter(({ origin, condition }) => {
    const parts = seen.get(origin) ?? new Set();
    const key = 'term' in condition ? `${condition.term.id} ${condition.since}` : condition;
    const isNew = !parts.has(key);
    seen.set(origin, parts.add(key));
    return isNew;
  });
}
