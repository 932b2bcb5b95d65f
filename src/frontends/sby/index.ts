import { Child } from '../yosys/child.ts';
import type { Request, TaskDesign } from './request.ts';

export type ScriptRunner = Child<Request, TaskDesign>;

/** A process that runs the scripts of tasks. Yosys starts in it only once. */
export const scriptRunner = (): ScriptRunner => new Child(import.meta.url);
