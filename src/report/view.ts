import type { ProgressEvent, Report } from '../model/result/result.ts';
import { formatWarning } from './errors.ts';
import { formatDetails, formatHeading, formatRow, type Presentation } from './results.ts';
import { colorsFor } from './style.ts';

/** Shows a run as it goes. */
export interface View<Shown extends Report> {
  update(event: ProgressEvent): void;
  /** Without a report, the run ended in an error. */
  finish(report?: Shown): void;
}

export const writeLines = (stream: NodeJS.WritableStream, lines: readonly string[]): void =>
  void stream.write(lines.map((line) => `${line}\n`).join(''));

/** For pipes and logs: each result on a line of its own as it arrives, and nothing is taken back. */
export function plainView<Shown extends Report>(
  stream: NodeJS.WriteStream,
  warnings: NodeJS.WriteStream,
  presentation: Presentation<Shown>,
): View<Shown> {
  const colors = colorsFor(stream);
  return {
    update(event) {
      if (event.type === 'warning') {
        warnings.write(formatWarning(event.message, colorsFor(warnings)));
      } else if (event.type === 'design') {
        writeLines(stream, [formatHeading(event.design, presentation.count(event.properties), event.timing, colors)]);
      } else if (event.type === 'result' && presentation.isListed(event.result)) {
        writeLines(stream, [formatRow(event.result, colors), ...formatDetails(event.result, colors)]);
      }
    },
    finish(report) {
      if (report) writeLines(stream, presentation.summary(report, colors));
    },
  };
}
