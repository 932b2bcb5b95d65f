/** A worker in which attempts go wrong, in the way that the environment data names. */
import { getEnvironmentData } from 'node:worker_threads';
import { Attempt } from '../../src/run/attempt.ts';
import { Scheduler } from '../../src/run/scheduler.ts';
import { Unrolling } from '../../src/engines/bmc/unrolling.ts';
import '../../src/run/worker.ts';

const fault = getEnvironmentData('fault');
const { run } = Scheduler.prototype;
const { trace } = Unrolling.prototype;

if (fault === 'start') throw new Error('no start');

Scheduler.prototype.run = function (task) {
  if (task instanceof Attempt && task.order.strategy.engine !== 'bmc') {
    if (fault === 'exit') process.exit(1);
    if (fault === 'memory') new Uint8Array(2 ** 52).fill(0);
  }
  return run.call(this, task);
};

Unrolling.prototype.trace = function (length) {
  const found = trace.call(this, length);
  if (fault === 'evidence') found.inputs.fill(0);
  return found;
};
