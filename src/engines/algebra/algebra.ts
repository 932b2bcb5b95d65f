import type { System } from '../../model/cone.ts';
import { satisfiability } from '../combinational/sat.ts';
import type { Board, Search } from '../engine.ts';

export const algebra = (system: System, board: Board): Search => satisfiability(system, board);
