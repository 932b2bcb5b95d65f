/** The properties of the RTL, while the program runs and for ever after. */
import { setImmediate as pause } from 'node:timers/promises';
import type { ProgramNetlist } from '../../analyses/program-netlist/netlist.ts';
import type { Unrolled } from '../../analyses/program-netlist/unroll.ts';
import { checkTrace } from '../../evidence/trace.ts';
import { writeVcd } from '../../formats/vcd/writer.ts';
import { FALSE } from '../../model/aig/aig.ts';
import type { Property } from '../../model/aig/design.ts';
import { play } from '../../model/aig/playback.ts';
import type { Trace } from '../../model/aig/trace.ts';
import { REPLAYED } from '../../model/problem/evidence.ts';
import type { Obligation } from '../../model/problem/obligation.ts';
import type { Valuation } from '../../model/problem/query.ts';
import type { Outbox } from '../../session/output/outbox.ts';
import { infoOf } from '../../session/properties/property.ts';
import { type Details, undecided } from '../../session/result.ts';
import type { Session } from '../../session/session.ts';
import { type Beyond, type Claim, replay } from './claims.ts';
import { Cosimulation, traceOf, upTo } from './cosimulation.ts';
import type { Hardware, System } from './hardware.ts';
import { IdlePhase, type IdleVerdict } from './idle-phase.ts';

export class HardwareClaims {
  readonly #system: System;
  readonly #hardware: Hardware;
  readonly #netlist: ProgramNetlist;
  readonly #session: Session;
  readonly #idlePhase?: IdlePhase;
  #batch?: { readonly properties: Property[]; readonly answers: Promise<Promise<IdleVerdict>[]> };

  constructor(system: System, hardware: Hardware, { netlist, end }: Unrolled, session: Session) {
    this.#system = system;
    this.#hardware = hardware;
    this.#netlist = netlist;
    this.#session = session;
    this.#idlePhase = end && new IdlePhase(system, hardware, netlist.paths, end);
  }

  get claims(): Claim[] {
    const { builder } = this.#netlist;
    const { hits, triggers } = this.#hardware;
    return this.#system.design.properties.map((property, index) => ({
      info: infoOf(property),
      target: builder.any(hits[index]),
      trigger: property.trigger === undefined ? undefined : builder.any(triggers[index]),
      show: (isTrue, outbox, file) => this.#show(property, isTrue, this.#upToHit(property, isTrue), outbox, file),
      beyond: (outbox, file, needsTrigger) => this.#beyond(property, outbox, file, needsTrigger),
    }));
  }

  #upToHit({ name, target = FALSE }: Property, isTrue: Valuation): Trace {
    const { aig } = this.#system.design;
    const trace = traceOf(this.#system, this.#hardware, this.#netlist, isTrue);
    let length = 0;
    for (const valueOf of play(aig, trace)) if (++length && valueOf(target)) return upTo(trace, length, aig.inputCount);
    throw new Error(`the run that was found for ${name} does not bear it out`);
  }

  async #show(property: Property, isTrue: Valuation, trace: Trace, outbox: Outbox, file: string): Promise<Details> {
    const { design } = this.#system;
    const { presenter } = this.#session;
    const { name, place, target = FALSE, justice = [] } = property;
    const obligation: Obligation =
      trace.loop === undefined
        ? { kind: 'safety', bad: target }
        : { kind: 'liveness', justice: [...justice, ...design.assumptions.flatMap(({ fairness }) => fairness)] };
    const fault = checkTrace(
      design.aig,
      design.assumptions.map(({ always }) => always),
      obligation,
      trace,
    );
    if (fault !== undefined) throw new Error(`the run that was found for ${name} is not valid: ${fault}`);
    const run = new Cosimulation(this.#system, trace);
    const { transcript } = replay(this.#netlist, isTrue, () => run.cycle >= trace.length, run);

    const exhibit = presenter.exhibitOf(design, property, trace, false);
    const [waveform, benches, execution] = await Promise.all([
      outbox.writeTrace(`${file}.vcd`, () => writeVcd(design, trace, name)),
      presenter.writeBenches(exhibit.waveforms, name, (ending, content) => outbox.writeTrace(file + ending, content)),
      transcript.finish(outbox, file),
    ]);
    const shape = { depth: trace.length - 1, ...(trace.loop !== undefined && { loop: trace.loop }) };
    const when = run.cycle < trace.length && { message: `the program ended before this, in cycle ${run.cycle - 1}` };
    return {
      ...shape,
      ...when,
      ...(waveform && { trace: waveform }),
      ...benches,
      explanation: presenter.explain(exhibit, place),
      executions: [execution],
    };
  }

  async #beyond(property: Property, outbox: Outbox, file: string, needsTrigger: boolean): Promise<Beyond | undefined> {
    if (!this.#idlePhase) return undefined;
    const answer = await this.#ask(this.#idlePhase, property);
    if (answer.status === 'unknown') return undecided({ withheld: answer.withheld });
    if (answer.status === 'holds') {
      const { name, trigger: target } = property;
      const trigger = needsTrigger ? await this.#ask(this.#idlePhase, { name, kind: 'cover', target }) : undefined;
      return {
        status: 'holds',
        evidence: answer.evidence,
        isTriggered: trigger !== undefined && trigger.status !== 'holds',
      };
    }
    const { isTrue, engine, trace: rest } = answer;
    const before = traceOf(this.#system, this.#hardware, this.#netlist, isTrue);
    const trace = {
      state: before.state,
      inputs: Buffer.concat([before.inputs, rest.inputs]),
      length: before.length + rest.length,
      loop: rest.loop === undefined ? undefined : before.length + rest.loop,
    };
    const status = property.kind === 'cover' ? 'covered' : 'failed';
    return { status, engine, evidence: REPLAYED, ...(await this.#show(property, isTrue, trace, outbox, file)) };
  }

  /** Those that are asked about together share the engines' work. */
  async #ask(idlePhase: IdlePhase, property: Property): Promise<IdleVerdict> {
    const properties: Property[] = [];
    const batch = (this.#batch ??= {
      properties,
      answers: pause().then(() => {
        this.#batch = undefined;
        return idlePhase.decide(properties, this.#session.prover);
      }),
    });
    const index = batch.properties.push(property) - 1;
    return (await batch.answers)[index];
  }
}
