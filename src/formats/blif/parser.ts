/** The syntax of BLIF: "Berkeley Logic Interchange Format", 1992, with the additions of Yosys and ABC. */
import { InputError, type Place } from '../../model/errors.ts';
import { COPY } from '../../model/netlist/builder.ts';
import { type Formula, negationIf } from '../../model/netlist/formula.ts';
import { Functions } from '../../model/netlist/functions.ts';
import type { NetlistRegister } from '../../model/netlist/netlist.ts';
import { suggestion } from '../../model/suggestion.ts';

type Trigger = NonNullable<NetlistRegister['clock']>['on'];

export type Statement = { readonly place: Place; instance?: string } & (
  | { readonly kind: 'names'; readonly inputs: readonly string[]; readonly output: string; readonly formula: Formula }
  | {
      readonly kind: 'latch';
      readonly input: string;
      readonly output: string;
      readonly clock?: { readonly name: string; readonly on: Trigger };
      readonly initial?: boolean;
    }
  | { readonly kind: 'instance'; readonly type: string; readonly connections: ReadonlyMap<string, string> }
);

export interface Model {
  readonly name: string;
  readonly place: Place;
  readonly ports: { readonly name: string; readonly direction: 'input' | 'output'; readonly place: Place }[];
  /** Inputs that `.clock` declares. */
  readonly clocks: { readonly name: string; readonly place: Place }[];
  readonly statements: Statement[];
  isBlackBox?: boolean;
}

const TRIGGERS = new Map<string, Trigger>([
  ['re', 'rising'],
  ['fe', 'falling'],
  ['ah', 'high'],
  ['al', 'low'],
]);

const COMMANDS = '.model .inputs .outputs .names .latch .subckt .gate .clock .conn .blackbox .end'.split(' ');
/** Commands about delays, loads and attributes, which do not change the function. */
const IGNORED =
  /^\.(attr|attrib|param|area|delay|cycle|clock_event|wire|wire_load_slope|and_gate_delay|(default_)?(input_(arrival|drive|required)|output_(required|load|arrival)|max_input_load))$/;

/** Lines without their comments, joined where they end in a backslash. */
class Lines {
  readonly #lines: readonly string[];
  readonly #file: string;
  #next = 0;
  #start = 0;
  /** Empty at the end of the file. */
  text = '';

  constructor(text: string, file: string) {
    this.#lines = text.split('\n');
    this.#file = file;
    this.advance();
  }

  get place(): Place {
    return { file: this.#file, line: this.#start + 1, text: this.#lines[this.#start] };
  }

  advance(): void {
    let [text, goesOn] = ['', false];
    while ((text === '' || goesOn) && this.#next < this.#lines.length) {
      if (text === '') this.#start = this.#next;
      let line = this.#lines[this.#next++].split('#', 1)[0].trim();
      goesOn = line.endsWith('\\');
      if (goesOn) line = line.slice(0, -1);
      text = text === '' ? line : `${text} ${line}`;
    }
    this.text = text.trimEnd();
  }
}

/** The models in the order of the file. One with no `.model` line is called `fallbackName`. */
export function parseBlif(text: string, file: string, fallbackName: string): Model[] {
  const lines = new Lines(text, file);
  const functions = new Functions();
  const models: Model[] = [];
  let model: Model | undefined;
  while (lines.text !== '') {
    const { place } = lines;
    const [command, ...words] = lines.text.split(/\s+/);
    lines.advance();
    if (!command.startsWith('.')) throw new InputError("expected a command, such as '.names'", { place });
    if (command === '.model' || models.length === 0) {
      const name = (command === '.model' ? words.at(0) : undefined) ?? fallbackName;
      models.push((model = { name, place, ports: [], clocks: [], statements: [] }));
    }
    if (!model) throw new InputError(`'${command}' comes after '.end'`, { place, hint: "begin with '.model'" });
    const { ports, statements } = model;
    if (command === '.names') statements.push(readNames(words, place, lines, functions));
    else if (command === '.latch') statements.push(readLatch(words, place));
    else if (command === '.subckt' || command === '.gate') statements.push(readInstance(words, place));
    else if (command === '.inputs') for (const name of words) ports.push({ name, direction: 'input', place });
    else if (command === '.outputs') for (const name of words) ports.push({ name, direction: 'output', place });
    else if (command === '.clock') for (const name of words) model.clocks.push({ name, place });
    else if (command === '.blackbox') model.isBlackBox = true;
    else if (command === '.end') model = undefined;
    else if (command === '.cname' && statements.length > 0) statements[statements.length - 1].instance = words.at(0);
    else if (command === '.conn' || command === '.barbuf') {
      if (words.length !== 2) throw new InputError(`expected '${command} FROM TO'`, { place });
      statements.push({ kind: 'names', inputs: [words[0]], output: words[1], formula: COPY, place });
    } else if (command === '.exdc') {
      const hint = 'remove the section, and the circuits are compared on all inputs';
      throw new InputError("external don't-cares are not supported", { place, hint });
    } else if (command !== '.model' && !IGNORED.test(command)) {
      throw new InputError(`the command '${command}' is not supported`, { place, hint: suggestion(command, COMMANDS) });
    }
  }
  if (models.length === 0) throw new InputError('the file is empty', { place: { file } });
  return models;
}

function readNames(words: string[], place: Place, lines: Lines, functions: Functions): Statement {
  const output = words.pop();
  if (output === undefined) throw new InputError("'.names' needs the name of an output", { place });
  const cubes: string[] = [];
  let value: string | undefined;
  for (; lines.text !== '' && lines.text[0] !== '.'; lines.advance()) {
    const { text } = lines;
    let cube = text.slice(0, -1).trimEnd();
    if (cube.length !== words.length) cube = cube.replace(/\s/g, '');
    if (cube.length !== words.length || !/^(?:[-01\s]*\s)?[01]$/.test(text) || /\s/.test(cube)) {
      const inputs = words.length === 0 ? '' : `${words.length} of '0', '1' and '-', a space, and `;
      throw new InputError(`expected a row for '${output}': ${inputs}'0' or '1'`, { place: lines.place });
    }
    if (text.at(-1) !== (value ??= text.at(-1))) {
      throw new InputError(`the rows for '${output}' must all end in 1, or all in 0`, { place: lines.place });
    }
    cubes.push(cube);
  }
  const formula = negationIf(functions.ofCover(cubes, words.length), value === '0');
  return { kind: 'names', inputs: words, output, formula, place };
}

function readLatch(words: readonly string[], place: Place): Statement {
  const [input, output, type, name] = words;
  const start = words.length % 2 === 1 ? words[words.length - 1] : '3';
  if (words.length < 2 || words.length > 5 || !/^[0-3]$/.test(start)) {
    throw new InputError("expected '.latch INPUT OUTPUT [TYPE CLOCK] [0|1|2|3]'", { place });
  }
  const initial = start === '0' || start === '1' ? start === '1' : undefined;
  if (words.length < 4) return { kind: 'latch', input, output, initial, place };
  const on = TRIGGERS.get(type);
  if (!on) throw new InputError(`a latch's type must be re, fe, ah or al, not '${type}'`, { place });
  return { kind: 'latch', input, output, initial, clock: name === 'NIL' ? undefined : { name, on }, place };
}

function readInstance([type, ...words]: readonly (string | undefined)[], place: Place): Statement {
  if (type === undefined) throw new InputError('expected the name of a model or a cell', { place });
  const connections = new Map<string, string>();
  for (const word of words) {
    const [, formal, actual] = /^([^=]+)=(.+)$/.exec(word ?? '') ?? [];
    if (!formal) throw new InputError(`expected PIN=NET, not '${word}'`, { place });
    if (connections.has(formal)) throw new InputError(`the pin '${formal}' is connected twice`, { place });
    connections.set(formal, actual);
  }
  return { kind: 'instance', type, connections, place };
}
