import type { System } from '../model/aig/cone.ts';
import type { Search } from '../model/problem/finding.ts';

/** What an engine shares with the others that work on the same targets. A target is an index into `System.bads`. */
export interface Board {
  /** The last cycle to search. */
  readonly depthLimit: number;
  isOpen(target: number): boolean;
  /** A proved target may be assumed unreachable. */
  isProved(target: number): boolean;
  /** The last cycle up to which the target is known to be unreachable, or -1. */
  bound(target: number): number;
  raiseBound(target: number, depth: number): void;
  /** The share of the usual memory that this search may take. It is less than 1 while others like it are open. */
  room(): number;
  /** Says whether this search is at work on something that the others have no hope with, so that they may make way. */
  readonly lead?: (isLeading: boolean) => void;
  /** True when the engine should yield. */
  readonly pause: () => boolean;
}

export type Engine = (system: System, board: Board) => Search;

export const allTargets = (system: System): number[] => system.bads.map((_, target) => target);

export const openTargets = (system: System, board: Board): number[] =>
  allTargets(system).filter((target) => board.isOpen(target));
