import { once } from 'node:events';
import { extname } from 'node:path';
import { Worker } from 'node:worker_threads';
import { checkTrace } from '../../evidence/trace.ts';
import { circuitOf, looksLikeAiger, parseAiger, readMapping } from '../../formats/aiger/index.ts';
import { type ModelFile, propertyOf, type Witness } from '../../formats/model-file.ts';
import { decodeText, readBytes } from '../../formats/text-file.ts';
import type { Aig, Lit } from '../../model/aig/aig.ts';
import { coneOfInfluence } from '../../model/aig/cone.ts';
import { findLoop, play } from '../../model/aig/playback.ts';
import type { Trace } from '../../model/aig/trace.ts';
import { InputError } from '../../model/errors.ts';
import { REPLAYED } from '../../model/problem/evidence.ts';
import type { CertifyReport } from '../../model/result/result.ts';
import { readModelFile } from '../../session/input.ts';
import type { CertifyOptions } from '../../session/options.ts';
import { readCoverage } from '../../session/output/coverage-note.ts';
import { infoOf } from '../../session/properties/property.ts';
import { type Conclusion, resultBuilder } from '../../session/result.ts';
import { RunClock } from '../../session/run-clock.ts';
import { validateCertify } from './options.ts';

/** What a piece of evidence shows about one property, by its index in the design. */
type Finding = { readonly property: number } & Conclusion;

/**
 * Checks a witness or a witness circuit, from any tool, against an AIGER or BTOR2 model. Invalid evidence gives the
 * status `fail`; a file that cannot be read rejects with an `InputError`.
 */
export async function certify(model: string, evidence: string, options: CertifyOptions = {}): Promise<CertifyReport> {
  validateCertify(model, evidence, options);
  const clock = new RunClock(options);
  const report = (status: CertifyReport['status'], rest: Partial<CertifyReport>): CertifyReport => ({
    schema: 1,
    command: 'certify',
    status,
    results: [],
    warnings: [],
    ...rest,
    seconds: clock.seconds,
  });
  try {
    clock.throwIfStopped();
    const file = await readModelFile(model, clock);
    if (!file) {
      throw new InputError(`'${model}' is neither AIGER nor BTOR2`, {
        hint: "the model comes first; for RTL it is the '.model.aig' that prove writes beside the certificate",
      });
    }
    const bytes = readBytes(evidence);
    const isCircuit = looksLikeAiger(bytes);
    const findings = isCircuit
      ? await checkCertificate(file, bytes, evidence, clock.signal)
      : checkWitnesses(file, decodeText(bytes), evidence);
    if (typeof findings === 'string') return report('fail', { reason: findings });

    const { properties } = file.design;
    const resultOf = resultBuilder(clock, {});
    const results = findings.map(({ property, ...finding }) => resultOf(infoOf(properties[property]), finding));
    const isPartial = isCircuit && results.length < properties.length;
    const warning = `the certificate covers only ${results.length} of the model's ${properties.length} properties`;
    return report('pass', { results, warnings: isPartial ? [warning] : [] });
  } catch (error) {
    if (clock.stopped) return report('unknown', { stopped: clock.stopped });
    throw error;
  } finally {
    clock.close();
  }
}

async function checkCertificate(
  file: ModelFile,
  bytes: Buffer,
  path: string,
  signal: AbortSignal,
): Promise<Finding[] | string> {
  const witness = parseAiger(bytes, path, { resetFunctions: true });
  const { circuit } = file;
  if (circuit.bad.length === 0) {
    throw new InputError(`${file.design.name} has no bad state, and a witness circuit can prove nothing else`);
  }
  const mapping = readMapping(witness, file.resolve);
  if (typeof mapping === 'string') return mapping;
  const covered = readCoverage(witness.comment, circuit.bad.length);
  const model = { ...circuit, bad: covered.map((index) => circuit.bad[index]), justice: [], fairness: [] };
  const worker = new Worker(new URL(`./worker${extname(import.meta.url)}`, import.meta.url), {
    workerData: [model, circuitOf(witness), mapping],
    execArgv: [],
  });
  try {
    const [objection] = (await once(worker, 'message', { signal })) as [string | undefined];
    return (
      objection ??
      covered.map((property) => ({
        property,
        status: 'proved',
        evidence: { kind: 'witness-circuit' },
        certificate: path,
      }))
    );
  } finally {
    await worker.terminate();
  }
}

function checkWitnesses(file: ModelFile, text: string, path: string): Finding[] | string {
  if (text.trim() === '') throw new InputError('the file is empty', { place: { file: path } });
  const findings: Finding[] = [];
  for (const witness of file.readWitnesses(text, path)) {
    if (typeof witness === 'string') return witness;
    for (const label of witness.labels) {
      const finding = checkClaim(file, witness, label);
      if (typeof finding === 'string') return `${label}: ${finding}`;
      findings.push({ ...finding, witness: path });
    }
  }
  return findings.length > 0 ? findings : 'it states a result, but holds no run that shows it';
}

function checkClaim({ circuit }: ModelFile, witness: Witness, label: string): Finding | string {
  const { aig, constraints } = circuit;
  const property = propertyOf(circuit, label);
  if (property === undefined) return 'the model has no such property';
  if (property < circuit.bad.length) {
    const bad = circuit.bad[property];
    const trace = cutAtFirst(aig, bad, witness.trace);
    const objection = checkTrace(aig, constraints, { kind: 'safety', bad }, trace);
    return objection ?? { property, status: 'failed', evidence: REPLAYED, depth: trace.length - 1 };
  }
  const justice = [...circuit.justice[property - circuit.bad.length], ...circuit.fairness];
  const loop = findLoop(aig, witness.trace, coneOfInfluence(aig, [...constraints, ...justice]));
  if (loop === undefined) return 'the run does not come back to an earlier state';
  const trace = { ...witness.trace, loop };
  const objection = checkTrace(aig, constraints, { kind: 'liveness', justice }, trace);
  return objection ?? { property, status: 'failed', evidence: REPLAYED, depth: trace.length - 1, loop };
}

/** A witness may go on after the bad state, and what it does then does not matter. */
function cutAtFirst(aig: Aig, bad: Lit, trace: Trace): Trace {
  let length = 0;
  for (const valueOf of play(aig, trace)) {
    length++;
    if (valueOf(bad)) break;
  }
  return { state: trace.state, inputs: trace.inputs.subarray(0, length * aig.inputCount), length };
}
