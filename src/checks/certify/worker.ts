/** Checks one witness circuit off the main thread, which stays free to hear a time limit or an abort. */
import { parentPort, workerData } from 'node:worker_threads';
import { checkWitnessCircuit } from '../../evidence/witness-circuit.ts';

const [model, witness, mapping] = workerData as Parameters<typeof checkWitnessCircuit>;
parentPort?.postMessage(checkWitnessCircuit(model, witness, mapping));
