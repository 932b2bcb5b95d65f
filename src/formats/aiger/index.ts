import { basename, extname } from 'node:path';
import { labelOf, type ModelFile } from '../model-file.ts';
import { circuitOf } from './aiger-file.ts';
import { designOfAiger } from './design.ts';
import { parseAiger } from './reader.ts';
import { readAigerWitnesses, writeAigerWitness } from './witness.ts';

export { type AigerFile, circuitOf, type ParsedAiger } from './aiger-file.ts';
export { designOfAiger, portedDesignOfAiger } from './design.ts';
export { looksLikeAiger, parseAiger } from './reader.ts';
export { readMapping } from './mapping.ts';
export { writeAiger } from './writer.ts';

export function readAiger(bytes: Buffer, path: string): ModelFile {
  const parsed = parseAiger(bytes, path);
  const circuit = circuitOf(parsed);
  return {
    format: 'aiger',
    design: designOfAiger(parsed, basename(path, extname(path))),
    circuit,
    witnessExtension: 'aiw',
    resolve: parsed.resolve,
    writeWitness: (property, trace) => writeAigerWitness(parsed.aig, labelOf(circuit, property), trace),
    readWitnesses: (text, file) => readAigerWitnesses(parsed.aig, text, file),
  };
}
