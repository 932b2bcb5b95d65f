import { totalmem } from 'node:os';
import { parentPort, workerData } from 'node:worker_threads';
import { Attempt } from './attempt.ts';
import { Group } from './group.ts';
import type { FromWorker, JobOrder, ToWorker, WorkerData } from './messages.ts';
import { Scheduler, threadTime } from './scheduler.ts';

/** Past this the system may kill the whole process, so the attempt that has grown most is dropped first. */
const MEMORY_LIMIT = 0.8 * Math.min(totalmem(), process.constrainedMemory() || Infinity);
/** The milliseconds that the collector gets to free a dropped attempt before another is dropped. */
const COLLECTION_TIME = 3000;
/** The milliseconds between looks at attempts that are all resting. */
const NAP = 10;

const { running } = workerData as WorkerData;
const scheduler = new Scheduler<Attempt>(() => performance.now(), threadTime);
const jobs = new Map<number, { order: JobOrder; groups: Group[] }>();
const growth = new WeakMap<Attempt, number>();
let lastDrop = -Infinity;
let isAwake = false;
let nap: NodeJS.Timeout | undefined;

function post(message: FromWorker): void {
  parentPort?.postMessage(message);
}

function finish(attempt: Attempt, error?: string): void {
  scheduler.remove(attempt);
  post({ type: 'finished', attempt: attempt.order.attempt, error });
}

function guardMemory(attempt: Attempt, before: number): void {
  const after = process.memoryUsage.rss();
  growth.set(attempt, (growth.get(attempt) ?? 0) + after - before);
  if (after < MEMORY_LIMIT || performance.now() < lastDrop + COLLECTION_TIME) return;
  const largest = scheduler.tasks.sort((a, b) => (growth.get(b) ?? 0) - (growth.get(a) ?? 0)).at(0);
  if (largest !== undefined) finish(largest, 'out of memory');
  lastDrop = performance.now();
}

/** Runs one slice, and lets messages in before the next. */
function work(): void {
  const attempt = scheduler.next();
  isAwake = attempt !== undefined;
  if (attempt === undefined) {
    if (scheduler.tasks.length > 0) nap = setTimeout(work, NAP);
    return;
  }
  const memory = process.memoryUsage.rss();
  Atomics.store(running, 0, attempt.order.attempt);
  try {
    if (scheduler.run(attempt)) finish(attempt);
  } catch (error) {
    finish(attempt, String(error));
  }
  Atomics.store(running, 0, 0);
  guardMemory(attempt, memory);
  setImmediate(work);
}

function receive(message: ToWorker): void {
  const job = jobs.get(message.job);
  switch (message.type) {
    case 'job':
      jobs.set(message.job, {
        order: message,
        groups: message.groups.map((indices) => new Group(message.problem, indices, message.isHashed)),
      });
      break;
    case 'attempt':
      if (job === undefined) break;
      scheduler.add(
        new Attempt(message, { job: job.order, group: job.groups[message.group], pause: scheduler.pause, post }),
      );
      clearTimeout(nap);
      if (!isAwake) setImmediate(work);
      isAwake = true;
      break;
    case 'reduction':
      job?.groups[message.group].extend(message.steps);
      break;
    case 'end':
      jobs.delete(message.job);
      for (const attempt of scheduler.tasks) if (attempt.order.job === message.job) scheduler.remove(attempt);
  }
}

parentPort?.on('message', receive);
