import { InputError } from '../errors.ts';
import type { Gate, Net, Netlist, NetlistRegister } from './netlist.ts';

export type Driver = Gate | NetlistRegister;

export const isGate = (driver: Driver): driver is Gate => 'formula' in driver;

export const isLatch = ({ clock }: NetlistRegister): boolean => clock?.on === 'high' || clock?.on === 'low';

/** The nets that a driver's output follows within one step. */
export function operandsOf(driver: Driver): readonly Net[] {
  if (isGate(driver)) return driver.inputs;
  const { clock, load, data } = driver;
  return [
    ...(clock ? [clock.net] : []),
    ...(load ? [load.active, load.value] : []),
    ...(isLatch(driver) ? [data] : []),
  ];
}

const [NEW, OPEN, DONE] = [0, 1, 2];
const UNKNOWN = -1;

/** Who drives what in a netlist. */
export class Graph {
  readonly netlist: Netlist;
  readonly drivers: readonly (Driver | undefined)[];
  /** For each net, the one that it copies, `2 * net + (inverted ? 1 : 0)`, once that has been asked. */
  readonly #origins: Int32Array;

  constructor(netlist: Netlist) {
    this.netlist = netlist;
    const drivers = new Array<Driver | undefined>(netlist.nets.length).fill(undefined);
    for (const driver of [...netlist.registers, ...netlist.gates]) drivers[driver.output] = driver;
    this.drivers = drivers;
    this.#origins = new Int32Array(drivers.length).fill(UNKNOWN);
  }

  /** Where a chain of buffers and inverters begins. A ring of them begins anywhere, and `sorted` refuses it. */
  origin(net: Net): { net: Net; inverted: boolean } {
    const origins = this.#origins;
    const chain: { output: Net; from: Net; inverts: boolean }[] = [];
    for (let output = net; origins[output] === UNKNOWN;) {
      origins[output] = 2 * output;
      const driver = this.drivers[output];
      if (!driver || !isGate(driver)) break;
      const plain = driver.formula.kind === 'not' ? driver.formula.operand : driver.formula;
      if (plain.kind !== 'input') break;
      chain.push({ output, from: driver.inputs[plain.index], inverts: plain !== driver.formula });
      output = driver.inputs[plain.index];
    }
    for (const { output, from, inverts } of chain.reverse()) origins[output] = origins[from] ^ Number(inverts);
    return { net: origins[net] >> 1, inverted: (origins[net] & 1) === 1 };
  }

  /** Every driver, after those of its operands, and otherwise in the order of the file. */
  sorted(): Driver[] {
    const order: Driver[] = [];
    const state = new Uint8Array(this.drivers.length);
    const path: { driver: Driver; operands: readonly Net[]; next: number }[] = [];
    const enter = (driver: Driver | undefined): void => {
      if (!driver || state[driver.output] === DONE) return;
      if (state[driver.output] !== NEW) {
        throw this.#loopError(path.slice(path.findIndex((step) => step.driver === driver)).map((step) => step.driver));
      }
      state[driver.output] = OPEN;
      path.push({ driver, operands: operandsOf(driver), next: 0 });
    };
    for (const root of [...this.netlist.registers, ...this.netlist.gates]) {
      enter(root);
      while (path.length > 0) {
        const step = path[path.length - 1];
        if (step.next < step.operands.length) {
          enter(this.drivers[step.operands[step.next++]]);
        } else {
          state[step.driver.output] = DONE;
          order.push(step.driver);
          path.pop();
        }
      }
    }
    return order;
  }

  #loopError(loop: readonly Driver[]): InputError {
    const names = loop.flatMap(({ output }) => this.netlist.nets[output] ?? []).map((name) => `'${name}'`);
    const message = `a combinational loop runs through ${names.slice(0, 6).join(', ')}${names.length > 6 ? ', …' : ''}`;
    const hint = "a latch's input, a clock and an asynchronous reset act at once, so each can be part of such a loop";
    return new InputError(message, { place: loop[0].place, hint: loop.every(isGate) ? undefined : hint });
  }
}
