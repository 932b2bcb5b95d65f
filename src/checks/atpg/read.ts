/** Reads a netlist in the user's own gates. */
import { extname } from 'node:path';
import { readBench } from '../../formats/bench/index.ts';
import { readBlif } from '../../formats/blif/index.ts';
import { yosysCell } from '../../formats/blif/yosys-cells.ts';
import { readLiberty } from '../../formats/liberty/index.ts';
import { readText } from '../../formats/text-file.ts';
import { BEGINNING, formatByBeginning } from '../../frontends/file-kind.ts';
import { readStructural } from '../../frontends/systemverilog/structural/index.ts';
import { readSources } from '../../frontends/systemverilog/source/sources.ts';
import { InputError } from '../../model/errors.ts';
import type { CellLibrary } from '../../model/netlist/cell.ts';
import type { Netlist, NetlistFile, NetlistFormat } from '../../model/netlist/netlist.ts';

export interface NetlistOptions {
  /** Liberty files that define the cells. */
  readonly liberty?: readonly string[];
  /** The top module or model, where there is more than one candidate. */
  readonly top?: string;
}

function formatOf(file: string, text: string): NetlistFormat {
  const beginning = text.slice(0, BEGINNING);
  const format = formatByBeginning(beginning);
  const extension = extname(file).toLowerCase();
  if (format === 'BLIF' || /^\.e?blif$/.test(extension)) return 'blif';
  if (format === '.bench' || extension === '.bench') return 'bench';
  if (!/^a[ai]g \d/.test(beginning.replace(/#.*/g, '').trimStart())) return 'verilog';
  throw new InputError('AIGER has no gates of your own to put faults on', {
    place: { file },
    hint: 'use .bench, BLIF or gate-level Verilog',
  });
}

export function readNetlist(file: string, { liberty = [], top }: NetlistOptions): NetlistFile {
  const library = readLiberty(liberty);
  const text = readText(file);
  const format = formatOf(file, text);
  if (format !== 'verilog')
    return { format, netlist: format === 'bench' ? readBench(text, file) : readBlif(text, file, library, top) };
  const sources = readSources({
    files: [file],
    defines: {},
    includeDirs: [],
    libraryFiles: [],
    libraryDirs: [],
    libraryEndings: [],
  });
  const cells: CellLibrary = { names: library.names, find: (name, use) => library.find(name, use) ?? yosysCell(name) };
  const refuse = (place: InputError['place']): never => {
    throw new InputError(
      place ? 'this is more than a gate-level netlist' : 'this is not a gate-level netlist with one top module',
      {
        place: place ?? { file },
        hint: 'it may have wires, cells connected by name, gate primitives with one output and assignments without operators; --top picks a module',
      },
    );
  };
  return { format, netlist: readStructural(sources, cells, top, refuse) as Netlist };
}
