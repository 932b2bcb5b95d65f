/** A program with all that the options say about it. */
import { basename } from 'node:path';
import { readElf } from '../../formats/elf/index.ts';
import { RISCV } from '../../frontends/riscv/index.ts';
import { formatPlace, InputError } from '../../model/errors.ts';
import { hex, type Instruction, type InstructionSet } from '../../model/program/instruction.ts';
import type { Program, ProgramSymbol } from '../../model/program/program.ts';
import { suggestion } from '../../model/suggestion.ts';
import { Layout, parseRange, parseSize, placeStack, type Range, type Ranges, segmentsOf } from './layout.ts';
import type { Settings } from './settings.ts';

const INSTRUCTION_SETS: readonly InstructionSet[] = [RISCV];

export interface Handler {
  readonly name: string;
  readonly address: number;
  /** The interrupt that starts it, where the user has said. */
  readonly line?: number;
}

function symbolNamed(program: Program, name: string, flag: string): ProgramSymbol {
  const all = program.symbols.filter((symbol) => symbol.name === name);
  const [symbol, other] = all.some(({ isGlobal }) => isGlobal) ? all.filter(({ isGlobal }) => isGlobal) : all;
  const place = { file: program.file };
  if (other) throw new InputError(`${flag}: several symbols are named '${name}'`, { place });
  if (symbol) return symbol;
  const names = program.symbols.map((each) => each.name);
  throw new InputError(`${flag}: there is no symbol '${name}'`, {
    place,
    hint: suggestion(name, names) ?? 'the file has been stripped; link it again with its symbols',
  });
}

export function variableNamed(program: Program, name: string, flag: string): Range {
  const { address, size, kind } = symbolNamed(program, name, flag);
  const isInside = segmentsOf(program).some(({ start, end }) => start <= address && address + size <= end);
  if (kind !== 'function' && size > 0 && isInside) return { start: address, end: address + size };
  throw new InputError(`${flag}: '${name}' is not a variable of known size`, { place: { file: program.file } });
}

export class Target {
  readonly program: Program;
  readonly name: string;
  readonly isa: InstructionSet;
  readonly layout: Layout;
  readonly entry: number;
  readonly handlers: readonly Handler[];
  readonly variables: readonly ProgramSymbol[];
  /** The variables that start with any value. */
  readonly unknown: ReadonlyMap<string, Range>;
  readonly #decoded = new Map<number, Instruction | undefined>();

  constructor(program: Program, ranges: Ranges, { entry, interrupts = [], any = [] }: Settings) {
    const isa = INSTRUCTION_SETS.find(({ machine }) => machine === program.machine);
    if (!isa) {
      const known = INSTRUCTION_SETS.map(({ name }) => name).join(' or ');
      throw new InputError(`this program is not for ${known}`, { place: { file: program.file } });
    }
    this.program = program;
    this.name = basename(program.file);
    this.isa = isa;
    this.variables = program.symbols.filter(({ kind }) => kind === 'object');
    this.unknown = new Map(any.map((name) => [name, variableNamed(program, name, '--any')]));
    this.layout = new Layout(program, ranges, [...this.unknown.values()]);
    this.entry = this.#codeNamed(entry ?? 'main', '--entry');
    this.handlers = interrupts.map((text) => {
      const [, name, line] = /^(.*?)(?::(\d+))?$/s.exec(text) ?? [];
      if (Number(line) > 31) throw new InputError(`--interrupt: there is no line ${line}; they go from 0 to 31`);
      return {
        name,
        address: this.#codeNamed(name, '--interrupt'),
        line: line === undefined ? undefined : Number(line),
      };
    });
  }

  /** As the program is loaded. Undefined where nothing can be fetched. */
  instructionAt(address: number): Instruction | undefined {
    if (!this.#decoded.has(address))
      this.#decoded.set(
        address,
        this.decode(address, (at) => this.layout.firstByte(at)),
      );
    return this.#decoded.get(address);
  }

  decode(address: number, byteAt: (address: number) => number | undefined): Instruction | undefined {
    return this.isa.decode(address, (at) => {
      const [low, high] = this.layout.regionAt(at)?.isExecutable ? [byteAt(at), byteAt(at + 1)] : [];
      return low === undefined || high === undefined ? undefined : low | (high << 8);
    });
  }

  /** The registers that are not free at the entry. */
  get firstRegisters(): Map<number, number> {
    const { isa, layout, program } = this;
    const pointers = isa.pointers.flatMap(({ register, symbol }): [number, number][] => {
      const found = program.symbols.find(({ name }) => name === symbol);
      return found ? [[register, found.address]] : [];
    });
    const top = layout.stack.end - (layout.stack.end % 16);
    return new Map([
      ...pointers,
      [isa.stackPointer, top >>> 0],
      ...isa.links.map((link): [number, number] => [link, layout.exit]),
    ]);
  }

  /** Such as `send (uart.c:14)`. */
  describe(address: number): string {
    const [place, name] = [this.program.placeOf(address), this.program.functionOf(address)];
    const where = place ? formatPlace(place) : hex(address);
    return name === undefined ? where : `${name} (${where})`;
  }

  #codeNamed(name: string, flag: string): number {
    const address = parseSize(name) ?? symbolNamed(this.program, name, flag).address;
    const isData = this.program.symbols.some((symbol) => symbol.name === name && symbol.kind === 'object');
    if (!isData && address % 2 === 0 && this.instructionAt(address)) return address;
    throw new InputError(`${flag}: there is no code at '${name}'`, { place: { file: this.program.file } });
  }
}

/** Programs that are read together get the same stack. */
export function readTargets(files: readonly string[], options: Settings): Target[] {
  const programs = files.map(readElf);
  const [io, ram] = (['io', 'ram'] as const).map((name) =>
    (options[name] ?? []).map((text) => parseRange(text, `--${name}`)),
  );
  const stack = placeStack(options.stack, [...io, ...ram, ...programs.flatMap(segmentsOf)]);
  return programs.map((program) => new Target(program, { io, ram, stack }, options));
}
