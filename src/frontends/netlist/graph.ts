import { InputError } from '../../model/errors.ts';
import type { Gate, Net, Netlist, NetlistRegister } from '../../model/netlist.ts';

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

/** Who drives what in a netlist. */
export class Graph {
  readonly netlist: Netlist;
  readonly drivers: readonly (Driver | undefined)[];
  /** Every driver, after those of its operands, and otherwise in the order of the file. */
  readonly order: readonly Driver[];
  /** For each net, the one that it copies through buffers and inverters: `2 * net + (inverted ? 1 : 0)`. */
  readonly #origins: Int32Array;

  constructor(netlist: Netlist) {
    this.netlist = netlist;
    const all = [...netlist.registers, ...netlist.gates];
    const drivers = new Array<Driver | undefined>(netlist.nets.length).fill(undefined);
    for (const driver of all) drivers[driver.output] = driver;
    this.drivers = drivers;
    this.order = this.#sort(all);
    this.#origins = new Int32Array(drivers.length).map((_, net) => 2 * net);
    for (const driver of this.order) {
      if (!isGate(driver)) continue;
      const { formula, inputs, output } = driver;
      const plain = formula.kind === 'not' ? formula.operand : formula;
      if (plain.kind === 'input')
        this.#origins[output] = this.#origins[inputs[plain.index]] ^ Number(plain !== formula);
    }
  }

  origin(net: Net): { net: Net; inverted: boolean } {
    return { net: this.#origins[net] >> 1, inverted: (this.#origins[net] & 1) === 1 };
  }

  #sort(all: readonly Driver[]): Driver[] {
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
    for (const root of all) {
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
