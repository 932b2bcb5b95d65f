/** The line tables of DWARF 2 to 5. */
import { posix } from 'node:path';
import { Cursor, Damaged } from './cursor.ts';

/** The instructions from `start` up to `end` come from one line. */
export interface LineRange {
  readonly start: number;
  readonly end: number;
  readonly file: string;
  readonly line: number;
}

type Sections = (name: string) => Buffer;

interface Header {
  readonly step: number;
  readonly lineBase: number;
  readonly lineRange: number;
  /** The number of operands of each standard opcode, from 1. */
  readonly operands: Buffer;
  readonly files: readonly string[];
}

const FORM = { block: 9, string: 8, sharedString: 0x0e, unsigned: 0x0f, lineString: 0x1f, data16: 0x1e };
const DATA_FORMS: Readonly<Record<number, 1 | 2 | 4 | undefined>> = { 0x0b: 1, 0x05: 2, 0x06: 4 };
const CONTENT = { path: 1, directory: 2 };
const OPCODE = { extended: 0, copy: 1, advance: 2, advanceLine: 3, file: 4, constantAdvance: 8, fixedAdvance: 9 };
const EXTENDED = { endSequence: 1, address: 2 };

const within = (folder: string, path: string): string =>
  /^(?:[a-z]:)?[\\/]/i.test(path) ? path : posix.join(folder, path);

function readForm(cursor: Cursor, form: number, sections: Sections): string | number {
  const size = DATA_FORMS[form];
  if (size) return cursor.unsigned(size);
  if (form === FORM.unsigned) return cursor.variable();
  if (form === FORM.string) return cursor.string();
  if (form === FORM.sharedString || form === FORM.lineString)
    return new Cursor(
      sections(form === FORM.lineString ? '.debug_line_str' : '.debug_str'),
      cursor.unsigned(4),
    ).string();
  if (form === FORM.data16 || form === FORM.block)
    return cursor.take(form === FORM.block ? cursor.variable() : 16).length;
  throw new Damaged(`it uses the form ${form}`);
}

function readEntries(cursor: Cursor, sections: Sections): { path: string; directory: number }[] {
  const formats = Array.from({ length: cursor.unsigned(1) }, () => [cursor.variable(), cursor.variable()]);
  const entries = [];
  for (let left = cursor.variable(); left > 0 && formats.length > 0; left--) {
    const fields = new Map(formats.map(([content, form]) => [content, readForm(cursor, form, sections)]));
    entries.push({ path: String(fields.get(CONTENT.path)), directory: Number(fields.get(CONTENT.directory) ?? 0) });
  }
  return entries;
}

/** By their numbers in the table. Before version 5 the table does not name the folder of the compilation. */
function readFiles(cursor: Cursor, version: number, sections: Sections): string[] {
  if (version >= 5) {
    const folders = readEntries(cursor, sections).map(({ path }, index, [first]) =>
      index ? within(first.path, path) : path,
    );
    return readEntries(cursor, sections).map(({ path, directory }) => within(folders[directory] ?? '', path));
  }
  const [folders, files] = [[''], ['']];
  for (let name; (name = cursor.string());) folders.push(name);
  for (let name; (name = cursor.string()); cursor.variable(), cursor.variable())
    files.push(within(folders[cursor.variable()] ?? '', name));
  return files;
}

function readHeader(unit: Cursor, sections: Sections): Header {
  const version = unit.unsigned(2);
  if (version < 2 || version > 5) throw new Damaged(`it is of DWARF version ${version}`);
  if (version >= 5) unit.take(2);
  const cursor = new Cursor(unit.take(unit.unsigned(4)));
  const step = cursor.unsigned(1);
  cursor.take(version >= 4 ? 2 : 1);
  const lineBase = (cursor.unsigned(1) << 24) >> 24;
  const lineRange = cursor.unsigned(1);
  if (lineRange === 0) throw new Damaged('a header is wrong');
  const operands = cursor.take(cursor.unsigned(1) - 1);
  return { step, lineBase, lineRange, operands, files: readFiles(cursor, version, sections) };
}

function readSequence(unit: Cursor, { step, lineBase, lineRange, operands, files }: Header): LineRange[] {
  const ranges: LineRange[] = [];
  let [address, file, line] = [0, 1, 1];
  let open: Omit<LineRange, 'end'> | undefined;
  const addRow = (): void => {
    if (open && open.start < address) ranges.push({ ...open, end: address });
    open = line > 0 && files[file] ? { start: address, file: files[file], line } : undefined;
  };
  const firstSpecial = operands.length + 1;
  const advanceOf = (opcode: number): number => step * Math.floor((opcode - firstSpecial) / lineRange);
  while (!unit.isAtEnd) {
    const opcode = unit.unsigned(1);
    if (opcode >= firstSpecial) {
      address += advanceOf(opcode);
      line += lineBase + ((opcode - firstSpecial) % lineRange);
      addRow();
    } else if (opcode === OPCODE.extended) {
      const body = new Cursor(unit.take(unit.variable()));
      const kind = body.unsigned(1);
      if (kind === EXTENDED.endSequence) break;
      if (kind === EXTENDED.address) address = body.unsigned(4);
    } else if (opcode === OPCODE.copy) addRow();
    else if (opcode === OPCODE.advance) address += step * unit.variable();
    else if (opcode === OPCODE.advanceLine) line += unit.variable(true);
    else if (opcode === OPCODE.file) file = unit.variable();
    else if (opcode === OPCODE.constantAdvance) address += advanceOf(255);
    else if (opcode === OPCODE.fixedAdvance) address += unit.unsigned(2);
    else for (let left = operands[opcode - 1]; left > 0; left--) unit.variable();
  }
  addRow();
  return ranges;
}

/** In the order of their addresses. */
export function readLines(sections: Sections): LineRange[] {
  const sequences: LineRange[][] = [];
  for (const table = new Cursor(sections('.debug_line')); !table.isAtEnd;) {
    const unit = new Cursor(table.take(table.unsigned(4)));
    const header = readHeader(unit, sections);
    while (!unit.isAtEnd) sequences.push(readSequence(unit, header));
  }
  // The linker moves the lines of each function that it drops to address 0, where they may overlap real ones.
  const [atZero, others] = [true, false].map((is) =>
    sequences.filter((ranges) => ranges.length > 0 && (ranges[0].start === 0) === is),
  );
  const lowest = others.reduce((least, [{ start }]) => Math.min(least, start), Infinity);
  const fitting = atZero.filter((ranges) => ranges.every(({ end }) => end <= lowest));
  return [...others, ...(fitting.length === 1 ? fitting : [])].flat().sort((a, b) => a.start - b.start);
}
