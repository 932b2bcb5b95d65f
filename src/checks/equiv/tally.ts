import type { Comparison } from '../../analyses/register-matching/comparison.ts';
import { allOf, CONSTANT, type Evidence, REPLAYED } from '../../model/problem/evidence.ts';
import type { Problem, Verdict } from '../../model/problem/obligation.ts';
import type { Waveform } from '../../model/result/exhibit.ts';
import type { Difference, DontCare, PropertyInfo, Result } from '../../model/result/result.ts';
import { uniqueNames } from '../../session/output/evidence-folder.ts';
import type { Outbox } from '../../session/output/outbox.ts';
import { type Approach, type Question, Questions } from '../../session/questions.ts';
import type { Conclusion, Details } from '../../session/result.ts';
import type { Session } from '../../session/session.ts';
import { DontCares } from './dont-cares.ts';
import { minimizedRun, exhibitOfDifference, sidesOf } from './exhibit.ts';
import { Explainer } from './explanation.ts';
import type { Run } from './replay.ts';
import { writeWaveform } from './waveform.ts';

/** After a difference the other outputs get this long, or as long again as it took to find. */
const GRACE_MS = 3000;
const MOST_WAVEFORMS = 16;
const MOST_EXPLAINED = 32;

/** Questions that have been submitted. */
export interface Search {
  readonly verdicts: Promise<Verdict[]>;
  withdrawAll(): void;
}

interface Output {
  readonly info: PropertyInfo;
  readonly file: string;
  readonly bits: number[];
  unproved: number;
  /** That of the bits proved so far. */
  evidence: Evidence;
  /** Whether the proof of some bit leaves out runs in which the gold design's state is `x`. */
  omitsRuns?: boolean;
  hint?: string;
  result?: Promise<Result>;
}

/** Gathers what is found about single bits into a result for each output, and stops work that is no longer needed. */
export class Tally {
  readonly #comparison: Comparison;
  readonly #session: Session;
  readonly #outbox: Outbox;
  readonly #explainer: Explainer;
  readonly #dontCares: DontCares;
  readonly #outputs: readonly Output[];
  readonly #isProved: Uint8Array;
  readonly #bounds: Int32Array;
  /** For each open search, its question about each bit. */
  readonly #searches = new Map<Questions, ReadonlyMap<number, Question>>();
  readonly #started = performance.now();
  #open: number;
  #waveforms = 0;
  #explained = 0;
  #grace?: NodeJS.Timeout;
  #isClosed = false;

  constructor(comparison: Comparison, session: Session, outbox: Outbox) {
    this.#comparison = comparison;
    this.#session = session;
    this.#outbox = outbox;
    this.#explainer = new Explainer(comparison);
    this.#dontCares = new DontCares(comparison, () => session.clock.signal.aborted);
    const names = comparison.ports.outputs.map(({ name }) => name);
    this.#outputs = uniqueNames(names).map((file, port) => ({
      info: { name: names[port], kind: 'equivalence' },
      file,
      bits: [],
      unproved: comparison.ports.outputs[port].bits.length,
      evidence: CONSTANT,
    }));
    comparison.bits.forEach(({ port }, bit) => this.#outputs[port].bits.push(bit));
    this.#open = names.length;
    this.#isProved = new Uint8Array(comparison.bits.length);
    this.#bounds = new Int32Array(comparison.bits.length).fill(-1);
  }

  get properties(): PropertyInfo[] {
    return this.#outputs.map(({ info }) => info);
  }

  get dontCares(): DontCare[] {
    return this.#dontCares.list;
  }

  get isOver(): boolean {
    return this.#isClosed || this.#session.clock.signal.aborted;
  }

  get openBits(): number[] {
    return [...this.#comparison.bits.keys()].filter((bit) => this.isOpen(bit));
  }

  isOpen(bit: number): boolean {
    return !this.#isProved[bit] && !this.#outputOf(bit).result;
  }

  /** `bits` says which compared bit each obligation is about, so that it can be withdrawn once that is settled. */
  submit(
    { aig, constraints, obligations }: Problem,
    approach: Approach,
    onVerdict: (index: number, verdict: Verdict) => void,
    bits: readonly number[] = [],
  ): Search {
    const questions = new Questions();
    const asked = obligations.map((obligation) => questions.ask(obligation));
    this.#searches.set(questions, new Map(bits.map((bit, at) => [bit, asked[at]])));
    const heard = Promise.all(asked.map(async ({ verdict }, index) => onVerdict(index, await verdict)));
    const withdrawAll = (): void => questions.withdrawAll();
    const verdicts = Promise.all([questions.submit(this.#session.prover, aig, constraints, approach), heard])
      .then(([all]) => all)
      .finally(() => {
        withdrawAll();
        this.#searches.delete(questions);
      });
    if (this.#isClosed) withdrawAll();
    return { verdicts, withdrawAll };
  }

  prove(bit: number, engine: string, evidence: Evidence, omitsRuns = false): void {
    if (!this.isOpen(bit)) return;
    const output = this.#outputOf(bit);
    this.#isProved[bit] = 1;
    output.evidence = allOf([output.evidence, evidence]);
    output.omitsRuns ||= omitsRuns;
    this.#withdraw(bit);
    if (--output.unproved > 0) return;
    const { port } = this.#comparison.bits[bit];
    const restsOnDontCare = this.#dontCares.canBeUnknown(port) ?? (output.omitsRuns ? 'maybe' : undefined);
    void this.#settle(
      port,
      { status: 'proved', engine, evidence: output.evidence, ...(restsOnDontCare && { restsOnDontCare }) },
      Promise.all(['.vcd', '.gold_tb.v', '.gate_tb.v'].map((ending) => this.#outbox.remove(output.file + ending))).then(
        () => ({}),
      ),
    );
  }

  /** Cycles up to `depth`, counted from the end of the reset, show no difference in `bit`. */
  bound(bit: number, depth: number): void {
    this.#bounds[bit] = Math.max(this.#bounds[bit], depth);
  }

  /** Says why `bit` may stay undecided. */
  note(bit: number, hint: string): void {
    this.#outputOf(bit).hint = hint;
  }

  /** Replays `run`, and fails every open output that differs in it. */
  refute(found: Run, engine: string, hint?: string): void {
    const comparison = this.#comparison;
    const { presenter } = this.#session;
    const isWanted = (port: number): boolean => !this.#outputs[port].result;
    const isShown = this.#waveforms < MOST_WAVEFORMS;
    const run = isShown ? minimizedRun(comparison, found, isWanted) : found;
    const differences = this.#explainer.explain(run, isWanted);
    const sides = isShown && differences.size > 0 ? sidesOf(comparison, run) : undefined;
    let files: Promise<Details> | undefined;
    for (const [port, difference] of differences) {
      files ??= sides && this.#write(this.#outputs[port], run, sides);
      const depth = comparison.registers.length > 0 ? difference.cycle : 0;
      const message = messageOf(this.#outputs[port].info.name, difference);
      const exhibit =
        sides && this.#explained++ < MOST_EXPLAINED
          ? exhibitOfDifference(comparison, sides, port, difference)
          : undefined;
      const outcome: Conclusion = { status: 'failed', depth, engine, evidence: REPLAYED, message, difference };
      void this.#settle(
        port,
        { ...outcome, ...(exhibit && { explanation: presenter.explain(exhibit) }), ...(hint && { hint }) },
        files,
      );
    }
    if (differences.size > 0 && !this.#isClosed)
      this.#grace ??= setTimeout(() => this.close(), Math.max(GRACE_MS, performance.now() - this.#started));
  }

  close(): void {
    this.#isClosed = true;
    clearTimeout(this.#grace);
    for (const questions of this.#searches.keys()) questions.withdrawAll();
    this.#searches.clear();
  }

  /** Whatever is still open is unknown. */
  results(): Promise<Result[]> {
    const { reset, registers } = this.#comparison;
    const cutShort =
      this.#isClosed && this.#grace ? 'the search ended soon after another output was found to differ' : undefined;
    this.close();
    return Promise.all(
      this.#outputs.map(({ result, bits, hint = cutShort }, port) => {
        if (result) return result;
        const bound = bits.reduce(
          (least, bit) => (this.#isProved[bit] ? least : Math.min(least, this.#bounds[bit])),
          Infinity,
        );
        const depth = bound >= 0 && registers.length > 0 ? { depth: bound + (reset?.steps ?? 0) } : {};
        return this.#settle(port, { status: 'unknown', ...depth, ...(hint && { hint }) });
      }),
    );
  }

  async #write({ file, info }: Output, run: Run, sides: readonly Waveform[]): Promise<Details> {
    this.#waveforms++;
    const save = (ending: string, content: () => Iterable<string>): Promise<string | undefined> =>
      this.#outbox.writeTrace(file + ending, content);
    const trace = await save('.vcd', () => writeWaveform(this.#comparison, run, info.name));
    return { ...(trace && { trace }), ...(await this.#session.presenter.writeBenches(sides, info.name, save)) };
  }

  #outputOf(bit: number): Output {
    return this.#outputs[this.#comparison.bits[bit].port];
  }

  #withdraw(bit: number): void {
    for (const asked of this.#searches.values()) asked.get(bit)?.withdraw();
  }

  #settle(port: number, outcome: Conclusion, files?: Promise<Details>): Promise<Result> {
    const output = this.#outputs[port];
    const { seconds } = this.#session.clock;
    output.result = Promise.resolve(files).then((paths) => {
      const result = this.#session.result(output.info, { ...outcome, ...paths }, seconds);
      this.#session.emit({ type: 'result', index: port, result });
      return result;
    });
    // `results` passes a failure on.
    output.result.catch(() => {});
    for (const bit of output.bits) this.#withdraw(bit);
    if (--this.#open === 0) this.close();
    return output.result;
  }
}

const messageOf = (name: string, { gold, gate }: Difference): string =>
  `${name} is ${gold} in the gold design and ${gate} in the gate design`;
