import { askChild } from '../child.ts';
import type { Request, TaskDesign } from './elaborate.ts';

/** Runs a task's script in a process of its own. */
export const readTaskDesign = (request: Request, signal: AbortSignal): Promise<TaskDesign> =>
  askChild(import.meta.url, request, signal);
