import { Random } from '../../../../bench/reading/random.ts';
import { Draft, type Flavour, indent, INPUTS, lines } from './draft.ts';
import * as hierarchy from './pieces/hierarchy.ts';
import * as nets from './pieces/nets.ts';
import * as operators from './pieces/operators.ts';
import * as processes from './pieces/processes.ts';
import * as subroutines from './pieces/subroutines.ts';
import * as types from './pieces/types.ts';

type Piece = (draft: Draft) => void;

/** The pieces for each simulator and timing. One that is listed twice is chosen twice as often. */
const PIECES: readonly (Partial<Flavour> & { readonly pieces: readonly Piece[] })[] = [
  {
    pieces: [
      operators.continuous,
      operators.continuous,
      operators.arithmetic,
      operators.selects,
      operators.wildcards,
      operators.casts,
    ],
  },
  { pieces: [processes.logic, processes.logic, processes.registers, processes.registers, processes.splitRegister] },
  { pieces: [processes.asynchronousReset, processes.table, processes.initial] },
  { pieces: [subroutines.functions, subroutines.functions, subroutines.packages, subroutines.tasks] },
  { pieces: [subroutines.sideEffects, subroutines.lifetimes] },
  { pieces: [types.enumerations, types.packedStructures, types.packedArrays, types.memories, types.memories] },
  { pieces: [hierarchy.instances, hierarchy.instanceArrays, hierarchy.generate, nets.gates] },
  {
    simulator: 'icarus',
    pieces: [operators.unknowns, processes.uninitialised, processes.initialUnknowns, subroutines.recursion],
  },
  {
    simulator: 'icarus',
    pieces: [nets.resolvedNets, nets.strengths, nets.inoutPorts, nets.tablePrimitive, nets.sequentialPrimitive],
  },
  {
    simulator: 'verilator',
    pieces: [operators.streams, types.packedUnions, types.unpackedStructures, types.unpackedArrays],
  },
  {
    simulator: 'verilator',
    pieces: [hierarchy.interfaces, hierarchy.interfaces, subroutines.tasks, operators.streams],
  },
  {
    timing: 'event',
    pieces: [processes.latch, processes.latch, processes.gatedClock, processes.gatedClock, processes.dividedClock],
  },
  { timing: 'event', simulator: 'icarus', pieces: [processes.inferredLatch, processes.twoPhaseLatches] },
];

const PIECES_IN_A_DESIGN = 4;

export interface RandomDesign {
  readonly seed: number;
  /** The name of its module, whose ports are `INPUTS` and then `outputs`. */
  readonly name: string;
  readonly source: string;
  readonly outputs: Draft['outputs'];
}

/** A design for Verilator costs several times as much to simulate, so only three in twenty are. */
export function flavourOf(seed: number): Flavour {
  return { simulator: seed % 20 < 17 ? 'icarus' : 'verilator', timing: seed % 3 === 0 ? 'event' : 'cycle' };
}

/** The design of a seed, from the pieces whose names match. There is none if no such piece suits the seed's flavour. */
export function randomDesign(seed: number, wanted = /./): RandomDesign | undefined {
  const [name, flavour] = [`design${seed}`, flavourOf(seed)];
  const pieces = PIECES.filter(
    ({ simulator = flavour.simulator, timing = flavour.timing }) =>
      simulator === flavour.simulator && timing === flavour.timing,
  )
    .flatMap((group) => group.pieces)
    .filter((piece) => wanted.test(piece.name));
  if (pieces.length === 0) return undefined;
  const draft = new Draft(name, new Random(seed), flavour);
  for (let count = 0; count < PIECES_IN_A_DESIGN; count++) {
    const piece = draft.random.pick(...pieces);
    draft.piece = piece.name;
    draft.add(`// ${piece.name}`);
    piece(draft);
  }
  const outputs = draft.outputs.map((output) => `output wire [${output.width - 1}:0] ${output.name}`);
  const ports = [INPUTS.map((input) => `input ${input.text} ${input.name}`).join(', '), outputs.join(', ')];
  const source = lines(
    draft.units,
    `module ${name}(`,
    indent(ports.join(',\n')),
    ');',
    indent(draft.items),
    'endmodule',
  );
  return { seed, name, source, outputs: draft.outputs };
}
