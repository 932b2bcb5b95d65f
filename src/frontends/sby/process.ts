/** The entry point of the process that `scriptRunner` starts. */
import { answerParent } from '../child.ts';
import { elaborateTask, type Request } from './elaborate.ts';

answerParent<Request>(elaborateTask, ({ file }) => file);
