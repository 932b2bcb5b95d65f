/** A report as one page that needs nothing else. docs/page.md is its manual. */
import type { Gallery } from '../../model/result/exhibit.ts';
import type { Report } from '../../model/result/result.ts';
import type { SbyReport } from '../../model/result/sby.ts';
import { gather } from './gather.ts';
import { formatShell } from './shell.ts';

/** `sourceOf` gives the text of a file that a result or a signal names, if it can be read. */
export function formatPage(
  report: Report | SbyReport,
  gallery: Gallery,
  sourceOf: (file: string) => string | undefined,
): string {
  return formatShell(gather(report, gallery, sourceOf).parts);
}
