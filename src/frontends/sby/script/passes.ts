/** The passes that keep what a design does, or only print. Where one would give an `x` a value, it stays any value. */
import type { Command } from '../../../formats/sby/script.ts';

const WITH_ANY_ARGUMENTS = new Set(
  `proc proc_clean proc_rmdead proc_prune proc_init proc_arst proc_rom proc_mux proc_dlatch proc_dff proc_memwr flatten
  memory memory_collect memory_map memory_nordff memory_dff memory_share memory_narrow memory_unpack memory_memx
  clean opt opt_clean opt_expr opt_merge opt_dff opt_muxtree opt_reduce opt_share opt_mem opt_demorgan wreduce peepopt
  share alumacc pmuxtree bmuxmap demuxmap bwmuxmap simplemap aigmap dffunmap uniquify splitnets splitcells autoname
  check stat ls log echo`.split(/\s+/),
);

/** Attributes that only steer how Yosys builds a design. */
const HINT = '(?:keep|keep_hierarchy|src|nomem2reg|ram_style|rom_style|fsm_encoding)';

/** For each pass, the arguments with which it changes nothing. */
const WITH_THESE_ARGUMENTS = new Map([
  ['plugin', /^-i slang(?:\.so)?$/],
  ['techmap', /^$/],
  ['select', /^-clear$/],
  ['rename', /^-(?:witness|enumerate)$/],
  ['delete', /^(?:(?:\*\/)?t:\$(?:print|scopeinfo) ?)+$/],
  ['setundef', /^(?:-undriven )?-anyseq(?: -undriven)?$/],
  ['setattr', new RegExp(String.raw`^(?:(?:-mod|-set ${HINT} \S+|-unset ${HINT})(?: |$))+(?:[^-].*)?$`)],
]);

export function isNeutral({ name, args }: Command, multiclock: boolean): boolean {
  // SymbiYosys runs this one itself after the script.
  if (name === (multiclock ? 'clk2fflogic' : 'async2sync')) return args.length === 0;
  // Such a flag makes the pass run another with files of the user's.
  if (name === 'memory' && args.includes('-bram')) return false;
  return WITH_ANY_ARGUMENTS.has(name) || (WITH_THESE_ARGUMENTS.get(name)?.test(args.join(' ')) ?? false);
}
