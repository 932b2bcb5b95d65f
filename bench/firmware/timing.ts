/** Compares the bus that `coverify` gives a device with that of PicoRV32's own RTL, cycle for cycle, on random programs. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ProgramNetlist } from '../../src/analyses/program-netlist/netlist.ts';
import { Paths } from '../../src/analyses/program-netlist/paths.ts';
import { readTargets } from '../../src/analyses/program-netlist/target.ts';
import { unroll } from '../../src/analyses/program-netlist/unroll.ts';
import { numberIn } from '../../src/analyses/program-netlist/values.ts';
import { connect } from '../../src/checks/firmware/bus.ts';
import { traceOf } from '../../src/checks/firmware/cosimulation.ts';
import { Hardware } from '../../src/checks/firmware/hardware.ts';
import { Schedule } from '../../src/checks/firmware/schedule.ts';
import { readCoreTiming } from '../../src/formats/core-timing/index.ts';
import { readRtl } from '../../src/frontends/systemverilog/index.ts';
import type { Design } from '../../src/model/aig/design.ts';
import { play } from '../../src/model/aig/playback.ts';
import { RunClock } from '../../src/session/run-clock.ts';
import { Random } from '../../src/solvers/simulator/random.ts';
import { code, constant, EBREAK, elfOf, imageOf } from './assembler.ts';
import { DEVICE, simulatorOf } from './picorv32.ts';
import { CODE, DATA, DATA_BYTES, IO, randomCode, randomValue, setPointers } from './programs.ts';

const PIECES = 600;
const BUILDS = [0, 1].flatMap((wait) => [true, false].map((isCompressed) => ({ wait, isCompressed })));

/** As `Observation.bus`. */
async function modelledBus(file: string, design: Design, name: string): Promise<number[][]> {
  const [target] = readTargets([file], { io: [`${IO}+16`], entry: String(CODE) });
  const core = readCoreTiming(name, target.isa.groups);
  const [{ bus }, schedule] = [connect(design, core), new Schedule(core, target)];
  const system = { design, bus, schedule, start: 1 + schedule.start };
  const netlist = new ProgramNetlist(target, new Paths());
  const environment = new Hardware(system, netlist, {});
  await unroll(
    () => ({ netlist, environment, state: environment.begin(netlist.firstState()) }),
    {},
    { clock: new RunClock({}), seconds: Infinity },
  );
  const example = netlist.paths.oracle.simulatedExampleOf(netlist.faults.get('trap')?.[0] ?? netlist.builder.any([]));
  if (!example) throw new Error('the program does not get to its end');
  const rows: number[][] = [];
  let cycle = 0;
  for (const valueOf of play(design.aig, traceOf(system, environment, netlist, example))) {
    const [address, strobes, data] = [bus.address, bus.writeStrobes, bus.writeData].map((bits) =>
      numberIn(bits, (lit) => valueOf(lit) === 1),
    );
    if (valueOf(bus.valid[0])) rows.push([cycle, address, strobes, strobes ? data : 0]);
    cycle++;
  }
  return rows;
}

/** Returns what went wrong. */
export async function compareTiming(rtl: string, folder: string, programs: number): Promise<string[]> {
  const [device, file] = [join(folder, 'device.v'), join(folder, 'random.elf')];
  writeFileSync(device, DEVICE);
  const design = await readRtl([device], { reset: ['!resetn'] });
  const problems: string[] = [];
  for (const build of BUILDS) {
    const name = build.wait === 0 ? 'picorv32' : 'picorv32-wait1';
    const simulate = simulatorOf(rtl, build, folder);
    let [instructions, cycles, busCycles] = [0, 0, 0];
    for (let seed = 0; seed < programs; seed++) {
      const random = new Random(seed);
      const registers = Array.from({ length: 31 }, (_, index) => constant(index + 1, randomValue(random))).flat();
      const text = imageOf(CODE, [
        ...registers,
        ...setPointers(),
        ...randomCode(random, PIECES, { ...build, usesIo: true }),
        ...code(EBREAK),
      ]);
      writeFileSync(file, elfOf([text, { address: DATA, bytes: new Uint8Array(DATA_BYTES), flags: 6 }]));
      const [real, modelled] = [simulate(text.bytes), await modelledBus(file, design, name)];
      const at = [...real.bus, []].findIndex((row, index) => row.join() !== (modelled[index] ?? []).join());
      if (at >= 0 || real.bus.length === 0)
        problems.push(`${name}, seed ${seed}: the core has ${real.bus[at]}, and the model ${modelled[at]}`);
      [instructions, cycles, busCycles] = [
        instructions + real.starts.length,
        cycles + (real.starts.at(-1)?.[0] ?? 0),
        busCycles + real.bus.length,
      ];
    }
    console.log(
      `${name}, COMPRESSED_ISA=${Number(build.isCompressed)}: ${instructions} instructions, ${cycles} cycles, ${busCycles} of them on the device's bus`,
    );
  }
  return problems;
}
