import { isVerilog } from '../frontends/file-kind.ts';
import { startReader } from '../frontends/systemverilog/index.ts';

/** Starts the front end that a command line is likely to need. A wrong guess costs only time. */
export function anticipateInput(args: readonly string[]): void {
  if (args.some(isVerilog)) startReader();
}
