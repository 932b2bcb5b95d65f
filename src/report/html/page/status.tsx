import type { JSX } from 'preact';
import type { Entry } from '../contents.ts';

export type Tone = 'bad' | 'open' | 'good';

export const STANDINGS = ['failed', 'unreachable', 'unknown', 'vacuous', 'unchecked', 'proved', 'covered'] as const;
export type Standing = (typeof STANDINGS)[number];

export const LOOKS: Record<Standing, { readonly tone: Tone; readonly sign: string }> = {
  failed: { tone: 'bad', sign: '✕' },
  unreachable: { tone: 'bad', sign: '∅' },
  unknown: { tone: 'open', sign: '?' },
  vacuous: { tone: 'open', sign: '!' },
  unchecked: { tone: 'open', sign: '~' },
  proved: { tone: 'good', sign: '✓' },
  covered: { tone: 'good', sign: '◆' },
};

export const standingOf = ({ status, vacuous, unchecked }: Entry): Standing =>
  vacuous ? 'vacuous' : status === 'proved' && unchecked !== undefined ? 'unchecked' : status;

export const toneOfVerdict = (verdict: string): Tone =>
  /pass/i.test(verdict) ? 'good' : /fail|error/i.test(verdict) ? 'bad' : 'open';

export const Sign = ({ standing }: { standing: Standing }): JSX.Element => (
  <span class={`sign ${LOOKS[standing].tone}`} role="img" aria-label={standing} title={standing}>
    {LOOKS[standing].sign}
  </span>
);
