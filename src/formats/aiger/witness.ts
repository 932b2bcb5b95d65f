/** The AIGER witness: a status, the properties, the first state, one line of inputs a cycle, and a dot. */
import { type Aig, latchCount, TRUE } from '../../model/aig/aig.ts';
import { inputsAt } from '../../model/aig/playback.ts';
import type { Trace } from '../../model/aig/trace.ts';
import { InputError } from '../../model/errors.ts';
import { parseLabels, type Witness } from '../model-file.ts';

const row = (bits: Uint8Array): string => Buffer.from(bits.map((bit) => 48 + bit)).toString('latin1');

/** A lasso needs no mark: it ends just before its state repeats. */
export function writeAigerWitness(aig: Aig, label: string, trace: Trace): string {
  const inputs = Array.from({ length: trace.length }, (_, cycle) => row(inputsAt(aig, trace, cycle)));
  return ['1', label, row(trace.state), ...inputs, '.', ''].join('\n');
}

/** Entries with status 0 or 2 hold no run, and are passed over. */
export function readAigerWitnesses(aig: Aig, text: string, file: string): (Witness | string)[] {
  const lines = text
    .split('\n')
    .map((line, index) => ({ text: line.trim(), place: { file, line: index + 1, text: line } }))
    .filter((line) => !/^(c|u\d+$)/.test(line.text));
  let at = 0;
  const refuse = (message: string): InputError =>
    new InputError(message, { place: lines[Math.min(at, lines.length - 1)]?.place ?? { file } });
  const skipBlankLines = (): void => {
    while (lines.at(at)?.text === '') at++;
  };

  const witnesses: (Witness | string)[] = [];
  for (skipBlankLines(); at < lines.length; at++, skipBlankLines()) {
    const status = lines[at].text;
    if (!/^[012]$/.test(status)) throw refuse("expected a witness, which begins with '1', or a witness circuit");
    at++;
    skipBlankLines();
    const labels = parseLabels(lines.at(at)?.text ?? '');
    if (!labels) throw refuse("expected the properties that fail, such as 'b0' or 'j0'");
    const rows: string[] = [];
    for (at++; lines.at(at)?.text !== '.'; at++) {
      if (at >= lines.length) throw refuse("the witness is truncated: it does not end with '.'");
      if (!/^[01xX]*$/.test(lines[at].text)) throw refuse("expected a row of '0', '1' and 'x'");
      rows.push(lines[at].text);
    }
    if (status === '1') witnesses.push(fit(aig, labels, rows));
  }
  return witnesses;
}

function fit(aig: Aig, labels: string[], allRows: string[]): Witness | string {
  // An empty row means something only where there are no latches or no inputs.
  const rows = aig.inputCount > 0 ? allRows.filter((text) => text !== '') : allRows;
  const [first = '', ...cycles] =
    aig.inputCount > 0 && latchCount(aig) === 0 && allRows[0] === '' ? ['', ...rows] : rows;
  if (first.length !== latchCount(aig)) {
    return `its first state has ${first.length} values, but the model's latch count is ${latchCount(aig)}`;
  }
  const wrong = cycles.findIndex((text) => text.length !== aig.inputCount);
  if (wrong >= 0) {
    return `cycle ${wrong} has ${cycles[wrong].length} values, but the model's input count is ${aig.inputCount}`;
  }
  const trace = {
    state: Uint8Array.from(first, (value, i) => Number(value === '1' || (value !== '0' && aig.reset[i] === TRUE))),
    inputs: Uint8Array.from(Buffer.from(cycles.join(''), 'latin1'), (code) => Number(code === 49)),
    length: cycles.length,
  };
  return { labels, trace };
}
