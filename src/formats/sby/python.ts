/** Runs the `--pycode-begin--` blocks of an `.sby` file. */
import { spawn } from 'node:child_process';
import type { Readable } from 'node:stream';
import { json, text } from 'node:stream/consumers';
import { InputError, type Place } from '../../model/errors.ts';
import type { Line } from './line.ts';

export interface Block {
  readonly begin: Place;
  readonly code: readonly Line[];
  readonly task?: string;
  readonly tags: readonly string[];
}

/** A block finds some modules imported, as it does in SymbiYosys. The answer has a pipe of its own, so it may print. */
const RUNNER = `
import json, os, sys, shutil, tempfile, re, time, platform, traceback
def run():
    block, lines = json.load(sys.stdin), []
    names = dict(globals(), task=block.get("task"), tags=set(block["tags"]), sbyfile=block["file"])
    names.update(output=lambda line: lines.append(line + ""), output_lines=lines)
    try:
        exec(compile(block["code"], "<block>", "exec"), names)
        answer = {"lines": lines}
    except BaseException as error:
        frames = [frame.lineno for frame in traceback.extract_tb(error.__traceback__) if frame.filename == "<block>"]
        reason = error.msg if isinstance(error, SyntaxError) else str(error)
        answer = {"error": "%s: %s" % (type(error).__name__, reason), "line": frames[-1] if frames else getattr(error, "lineno", 0)}
    with os.fdopen(3, "w") as pipe:
        json.dump(answer, pipe)
run()
`;

type Answer = { readonly lines: readonly string[] } | { readonly error: string; readonly line?: number };

/** The lines that the block gives to `output`. */
export async function runPython({ begin, code, task, tags }: Block, signal?: AbortSignal): Promise<Line[]> {
  const child = spawn('python3', ['-c', RUNNER], { stdio: ['pipe', 2, 'pipe', 'pipe'], signal, killSignal: 'SIGKILL' });
  const [input, , errors, answers] = child.stdio as unknown as [NodeJS.WritableStream, null, Readable, Readable];
  const failure = new Promise<never>((_, reject) =>
    child.on('error', (error) => {
      const hint = "install Python 3, so that 'python3' is on the PATH";
      const message = `this block needs python3, which could not be started (${error.message})`;
      reject(signal?.aborted ? signal.reason : new InputError(message, { place: begin, hint }));
    }),
  );
  input.on('error', () => {});
  input.end(JSON.stringify({ task, tags, file: begin.file, code: code.map((line) => `${line.text}\n`).join('') }));
  const [answer, complaint] = await Promise.race([
    failure,
    Promise.all([json(answers).catch(() => undefined) as Promise<Answer | undefined>, text(errors)]),
  ]);
  if (!answer) throw new InputError(`python3 ended without an answer ${complaint}`.trim(), { place: begin });
  if ('error' in answer)
    throw new InputError(`the Python block failed: ${answer.error}`, {
      place: code[(answer.line ?? 0) - 1]?.place ?? begin,
    });
  return answer.lines
    .flatMap((line) => line.replace(/\r?\n$/, '').split(/\r?\n/))
    .map((text) => ({ text, place: { ...begin, text } }));
}
