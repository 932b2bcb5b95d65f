import type { JSX } from 'preact';

export const clamp = (value: number, least: number, most: number): number => Math.max(least, Math.min(most, value));

export const countOf = (count: number, one: string): string => `${count} ${one}${count === 1 ? '' : 's'}`;

export const formatOffset = (cycle: number): string => (cycle === 0 ? 't' : cycle > 0 ? `t+${cycle}` : `t−${-cycle}`);

export const formatSeconds = (seconds: number): string => `${seconds.toFixed(seconds < 10 ? 2 : 1)} s`;

export const shortened = (text: string, length: number): string =>
  text.length > length ? `${text.slice(0, Math.max(0, length - 1))}…` : text;

/** A test for texts that hold each word of `query`, in any case. */
export function matcherOf(query: string): (text: string) => boolean {
  const words = query.toLowerCase().split(/\s+/);
  return (text) => words.every((word) => text.toLowerCase().includes(word));
}

/** A sentence that quotes code in backticks. */
export const Prose = ({ text }: { text: string }): JSX.Element => (
  <>{text.split(/`([^`]+)`/).map((piece, at) => (at % 2 === 1 ? <code>{piece}</code> : piece))}</>
);

/** Loses its start where there is no room, since the end of a path says the most. */
export const Path = ({ text }: { text: string }): JSX.Element => (
  <span class="path" title={text}>
    <bdi dir="ltr">{text}</bdi>
  </span>
);
