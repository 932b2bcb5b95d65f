/** The report of `firmware`. */
import type { FirmwareReport } from '../model/result/result.ts';
import { formatSummary, type Presentation } from './results.ts';
import { countOf, harmless } from './style.ts';

export const FIRMWARE: Presentation<FirmwareReport> = {
  isListed: () => true,
  count: ({ length }) => countOf(length, 'check'),
  summary: (report, colors) => [
    ...report.assumptions.map((sentence) => `${colors.yellow('assumed:')} ${harmless(sentence)}`),
    ...formatSummary(report, colors),
  ],
};
