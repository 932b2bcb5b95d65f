import { createLogUpdate } from 'log-update';
import type { ProgressEvent, Report } from '../model/result/result.ts';
import { formatWarning } from './errors.ts';
import { formatHeading, type Presentation } from './results.ts';
import { type Colors, colorsFor } from './style.ts';
import { finalTable, liveFrame, type Row, type Window } from './table.ts';
import { type View, writeLines } from './view.ts';

const FRAME_MS = 100;

/** Redraws the table in place on a timer, so that a flood of events costs nothing. */
export class LiveView<Shown extends Report> implements View<Shown> {
  readonly #presentation: Presentation<Shown>;
  readonly #stream: NodeJS.WriteStream;
  readonly #warnings: NodeJS.WriteStream;
  readonly #colors: Colors;
  readonly #screen: ReturnType<typeof createLogUpdate>;
  readonly #start = performance.now();
  readonly #timer = setInterval(() => this.#draw(), FRAME_MS).unref();
  #rows: Row[] = [];

  constructor(stream: NodeJS.WriteStream, warnings: NodeJS.WriteStream, presentation: Presentation<Shown>) {
    this.#presentation = presentation;
    this.#stream = stream;
    this.#warnings = warnings;
    this.#colors = colorsFor(stream);
    this.#screen = createLogUpdate(stream, { showCursor: true });
  }

  update(event: ProgressEvent): void {
    switch (event.type) {
      case 'design':
        this.#rows = event.properties.map((property) => ({ property }));
        this.#screen.clear();
        writeLines(this.#stream, [
          formatHeading(event.design, this.#presentation.count(event.properties), event.timing, this.#colors),
        ]);
        break;
      case 'bound':
        this.#rows[event.index].depth = event.depth;
        break;
      case 'result':
        this.#rows[event.index] = { property: event.result, result: event.result };
        break;
      case 'warning':
        this.#screen.clear();
        this.#warnings.write(formatWarning(event.message, colorsFor(this.#warnings)));
    }
  }

  finish(report?: Shown): void {
    clearInterval(this.#timer);
    this.#screen.clear();
    if (!report) return;
    // The terminal has echoed Ctrl-C on this line.
    if (report.stopped === 'interrupt') this.#stream.write('\r\x1b[K');
    const table = finalTable(report.results.filter(this.#presentation.isListed), this.#window(), this.#colors);
    writeLines(this.#stream, [...table, '', ...this.#presentation.summary(report, this.#colors)]);
  }

  #window(): Window {
    return { columns: this.#stream.columns || 80, rows: this.#stream.rows || 24 };
  }

  #draw(): void {
    const seconds = (performance.now() - this.#start) / 1000;
    this.#screen(liveFrame(this.#rows, seconds, this.#window(), this.#colors).join('\n'));
  }
}
