/** The report of `synth`: that of `complete`, and what was written. */
import type { SynthReport } from '../model/result/result.ts';
import { COMPLETENESS, formatClaim, formatTests } from './completeness.ts';
import { formatSummary, type Presentation } from './results.ts';
import { countOf, harmless } from './style.ts';

export const SYNTHESIS: Presentation<SynthReport> = {
  isListed: COMPLETENESS.isListed,
  count: COMPLETENESS.count,
  summary(report, colors) {
    const { design, claim, controls, output, draft, status } = report;
    const line = (label: string, text: string): string => `${colors.dim(label)} ${harmless(text)}`;
    return [
      ...formatTests(report.results, colors),
      ...(claim ? [...formatClaim(design, claim, colors), ''] : []),
      ...controls.map(({ cluster, style, states }) =>
        line('control:', `${cluster} is ${style}, with ${countOf(states, 'state')}`),
      ),
      ...(output === undefined
        ? []
        : [line('written:', status === 'pass' ? output : `${output}, which has not been proved`)]),
      ...(draft === undefined ? [] : [line('not written, but kept as:', draft)]),
      ...formatSummary(report, colors, 'nothing was checked'),
    ];
  },
};
