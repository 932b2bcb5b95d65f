/** The entry point of the process that `scriptRunner` starts. */
import { answerParent } from '../yosys/child.ts';
import { elaborateTask } from './elaborate.ts';
import type { Request } from './request.ts';

answerParent<Request>(elaborateTask, ({ file }) => file);
