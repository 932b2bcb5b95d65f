import { type Command, InvalidArgumentError } from 'commander';
import { ENGINE_NAMES, type ProveOptions } from '../checks/options.ts';
import { prove } from '../checks/prove.ts';
import type { ProveReport } from '../model/result.ts';
import { createView } from '../report/view.ts';
import { collect, type CommonFlags, type Context, parseNumber, withCommonFlags } from './command.ts';

type Bindings = Readonly<Record<string, string>>;

interface Flags extends CommonFlags {
  readonly top?: string;
  readonly reset?: string[];
  readonly resetCycles?: number;
  readonly define?: Bindings;
  readonly undefine?: string[];
  readonly include?: string[];
  readonly parameter?: Bindings;
  readonly fileList?: string[];
  readonly cache: boolean;
  readonly property?: string[];
  readonly engine?: ProveOptions['engine'];
  readonly depth?: number;
}

function collectDefine(text: string, earlier: Bindings = {}): Bindings {
  const [name, ...value] = text.split('=');
  if (name === '') throw new InvalidArgumentError('It needs a name.');
  return { ...earlier, [name]: value.join('=') };
}

function collectParameter(text: string, earlier?: Bindings): Bindings {
  if (!/^[^=]+=./.test(text)) throw new InvalidArgumentError('It needs a name and a value, as in WIDTH=8.');
  return collectDefine(text, earlier);
}

export function addProve(program: Command, context: Context): void {
  const command = program
    .command('prove')
    .description('prove assertions and reach covers, or show a waveform of what goes wrong')
    .argument('[files...]', 'Verilog and SystemVerilog files, or one AIGER or BTOR2 file')
    .option('--top <module>', 'the top module, where there is more than one candidate')
    .option('--reset <signal>', "a reset to hold at the start: rst, or '!rst_n' if active low", collect)
    .option('--reset-cycles <n>', 'how many cycles to hold it (default: 1)', parseNumber)
    .option('-D, --define <name[=value]>', 'define a macro', collectDefine)
    .option('-U, --undefine <name>', 'leave a macro undefined, such as FORMAL', collect)
    .option('-I, --include <dir>', 'look for included files here', collect)
    .option('-G, --parameter <name=value>', 'set a parameter of the top module', collectParameter)
    .option('-f, --file-list <file>', 'read more files and options from a list', collect)
    .option('--no-cache', 'elaborate the design afresh')
    .option('--property <glob>', 'check only these properties; * and ? are wild', collect)
    .option('--engine <name>', `which engines to run: ${ENGINE_NAMES.join(', ')}`)
    .option('--depth <n>', 'search cycles 0 to n, and then stop', parseNumber);
  withCommonFlags(command).action(async (files: string[], flags: Flags) => {
    const { json, define, undefine, include, parameter, fileList, property, ...sameName } = flags;
    const view = await createView(json ? process.stderr : process.stdout, process.stderr);
    let report: ProveReport | undefined;
    try {
      report = await prove(files, {
        ...sameName,
        defines: define,
        undefines: undefine,
        includeDirs: include,
        parameters: parameter,
        fileLists: fileList,
        properties: property,
        signal: context.signal,
        onProgress: (event) => view.update(event),
      });
    } finally {
      view.finish(report);
    }
    context.deliver(report);
  });
}
