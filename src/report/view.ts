import type { ProgressEvent, ProveReport } from '../model/result.ts';
import { formatWarning } from './errors.ts';
import { formatDetails, formatHeading, formatRow, formatSummary } from './results.ts';
import { colorsFor } from './style.ts';

/** Shows a run as it goes. */
export interface View {
  update(event: ProgressEvent): void;
  /** Without a report, the run ended in an error. */
  finish(report?: ProveReport): void;
}

export const writeLines = (stream: NodeJS.WritableStream, lines: readonly string[]): void =>
  void stream.write(lines.map((line) => `${line}\n`).join(''));

export async function createView(stream: NodeJS.WriteStream, warnings: NodeJS.WriteStream): Promise<View> {
  if (!stream.isTTY || process.env.TERM === 'dumb') return plainView(stream, warnings);
  const { LiveView } = await import('./live-view.ts');
  return new LiveView(stream, warnings);
}

/** For pipes and logs: each result on a line of its own as it arrives, and nothing is taken back. */
function plainView(stream: NodeJS.WriteStream, warnings: NodeJS.WriteStream): View {
  const colors = colorsFor(stream);
  return {
    update(event) {
      if (event.type === 'warning') {
        warnings.write(formatWarning(event.message, colorsFor(warnings)));
      } else if (event.type === 'design') {
        writeLines(stream, [formatHeading(event.design, event.properties.length, event.timing, colors)]);
      } else if (event.type === 'result') {
        writeLines(stream, [formatRow(event.result, colors), ...formatDetails(event.result, colors)]);
      }
    },
    finish(report) {
      if (report) writeLines(stream, formatSummary(report, colors));
    },
  };
}
