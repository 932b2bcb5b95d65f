export { type AigerFile, circuitOf, type ParsedAiger } from './aiger-file.ts';
export { designOfAiger } from './design.ts';
export { looksLikeAiger, parseAiger } from './reader.ts';
export { writeAiger } from './writer.ts';
