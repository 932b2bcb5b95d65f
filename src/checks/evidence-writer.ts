import { resolve } from 'node:path';
import { writeAiger } from '../frontends/aiger/index.ts';
import { writeVcd } from '../frontends/vcd/writer.ts';
import type { Lit } from '../model/aig.ts';
import type { Certificate } from '../model/certificate.ts';
import type { Result } from '../model/result.ts';
import type { Trace } from '../model/trace.ts';
import { witnessCircuit } from '../model/witness-circuit.ts';
import { writeCoverage } from './coverage-note.ts';
import { EvidenceFolder, fingerprint, reasonOf, safeName, uniqueNames } from './evidence-folder.ts';
import type { Input } from './input.ts';
import type { ProveOptions } from './options.ts';

/** How long waveforms may still take once the run has been told to stop. */
const FINISH_MS = 500;

export interface Proof {
  /** The property's index in the design. */
  readonly property: number;
  readonly bad: Lit;
  readonly certificate: Certificate;
}

/** Writes a run's traces and certificates. A file that cannot be written costs a warning, not the verdict. */
export class EvidenceWriter {
  readonly #input: Input;
  readonly #folder: EvidenceFolder;
  readonly #names: readonly string[];
  /** Tells apart the certificates of runs that check different properties of one design. */
  readonly #selection: string;
  readonly #warn: (message: string) => void;
  readonly #tooLate = new AbortController();
  #queue: Promise<unknown> = Promise.resolve();

  constructor(
    input: Input,
    files: readonly string[],
    options: ProveOptions,
    run: { signal: AbortSignal; warn: (message: string) => void },
  ) {
    const { name, properties } = input.design;
    const { out = 'gateproof-out', fileLists = [], includeDirs = [], reset = [], resetCycles = 1 } = options;
    // Not the contents: a run after an edit replaces the waveform that the user has open.
    const paths = [files, fileLists, includeDirs].map((list) => list.map((path) => resolve(path)));
    const { defines = {}, undefines = [], parameters = {} } = options;
    const identity = [name, paths, reset, resetCycles, defines, undefines, parameters];
    const prefix = `${safeName(name.replaceAll('.', '_'), 40)}-${fingerprint(identity)}`;
    this.#input = input;
    this.#folder = new EvidenceFolder(out, prefix, [...files, ...fileLists]);
    const belowTop = (path: string): string => (path.startsWith(`${name}.`) ? path.slice(name.length + 1) : path);
    this.#names = uniqueNames(properties.map((property) => belowTop(property.name)));
    this.#selection = options.properties?.length ? `${fingerprint(options.properties)}.` : '';
    this.#warn = run.warn;
    run.signal.addEventListener('abort', () => setTimeout(() => this.#tooLate.abort(), FINISH_MS).unref());
  }

  /** Traces are written one at a time, as hundreds may arrive at once. */
  writeTrace(property: number, trace: Trace): Promise<Pick<Result, 'trace' | 'witness'>> {
    const { design, modelFile } = this.#input;
    const name = this.#names[property];
    const { signal } = this.#tooLate;
    const written = this.#queue.then(async () => {
      const witness =
        modelFile &&
        (await this.#write(
          `${name}.${modelFile.witnessExtension}`,
          () => modelFile.writeWitness(property, trace),
          signal,
        ));
      const waveform = await this.#write(
        `${name}.vcd`,
        () => writeVcd(design, trace, design.properties[property].name),
        signal,
      );
      return { ...(waveform && { trace: waveform }), ...(witness && { witness }) };
    });
    this.#queue = written.catch(() => {});
    return written;
  }

  /** An earlier run's trace would now be a counterexample to a property that holds. */
  async removeTrace(property: number): Promise<void> {
    const { modelFile } = this.#input;
    for (const extension of modelFile ? ['vcd', modelFile.witnessExtension] : ['vcd']) {
      await this.#folder.remove(`${this.#names[property]}.${extension}`).catch(() => {});
    }
  }

  /** One witness circuit for all of `proofs`, and the model that it proves unless the input is just that. */
  async writeProofs(
    proofs: readonly Proof[],
    constraints: readonly Lit[],
  ): Promise<Pick<Result, 'certificate' | 'model'>> {
    const { design, modelFile } = this.#input;
    const { aig } = design;
    const total = modelFile?.circuit.bad.length ?? 0;
    const isPartial = proofs.length < total;
    const certificate = await this.#write(`${this.#selection}certificate.aig`, () => {
      const circuit = witnessCircuit(aig, constraints, [...new Set(proofs.map((proof) => proof.certificate))]);
      const covered = proofs.map(({ property }) => property);
      return writeAiger({ ...circuit, comment: isPartial ? [writeCoverage(covered, total)] : [] });
    });
    if (!certificate) return {};
    if (modelFile?.format === 'aiger' && !isPartial) return { certificate };
    const model = await this.#write(`${this.#selection}model.aig`, () => {
      const symbols = new Map(proofs.map(({ property }, i) => [`b${i}`, design.properties[property].name]));
      return writeAiger({ aig, bad: proofs.map(({ bad }) => bad), constraints, justice: [], fairness: [], symbols });
    });
    return { certificate, ...(model && { model }) };
  }

  async #write(
    name: string,
    content: () => string | Buffer | Iterable<string>,
    signal?: AbortSignal,
  ): Promise<string | undefined> {
    try {
      signal?.throwIfAborted();
      return await this.#folder.write(name, content(), signal);
    } catch (error) {
      if (signal?.aborted) this.#warn('the run was stopped before every trace was written');
      else if (error instanceof Error && 'syscall' in error) this.#warn(`cannot write ${name}: ${reasonOf(error)}`);
      else throw error;
      return undefined;
    }
  }
}
