/** The answer to "why?", and the trail of questions that led to it. */
import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { Origin } from '../../../../model/aig/causes.ts';
import { focusOn, usePageKeys } from '../keys.ts';
import { Declaration } from '../source.tsx';
import { formatOffset, Path } from '../text.tsx';
import { formatSelect } from './radix.ts';
import { tagOf } from './rows.ts';
import type { View } from './view.ts';
import type { Answer, Spot } from './why.ts';

const MAX_CAUSES = 100;
const DIGITS = [...'123456789'];

const ORIGINS: Record<Origin, string> = {
  input: 'It is an input, so the prover chose it.',
  constant: 'It is a constant.',
  initial: 'That is its initial value.',
  uninitialised: 'It has no initial value, so it may start at any.',
  open: 'It rests on an open value: an x, an undriven net, or a choice of the prover.',
};

const cycleName = ({ origin }: View, cycle: number): string =>
  origin === undefined ? `cycle ${cycle}` : formatOffset(cycle - origin);

export function WhyPanel({ view }: { view: View }): JSX.Element {
  const { trail, answer } = view;
  const choices = answer?.causes.slice(0, MAX_CAUSES) ?? view.suggestions;
  const panel = useRef<HTMLElement>(null);
  useLayoutEffect(() => {
    const list = panel.current?.querySelector('.trail');
    list?.scrollTo(0, list.scrollHeight);
  }, [trail]);
  // The button that has the focus is about to go, and the waveform is where the keys are of most use.
  const act = (action: () => void) => (): void => {
    if (panel.current?.contains(document.activeElement)) focusOn('signals');
    action();
  };
  const follow = (spot: Spot | undefined): (() => void) | undefined => spot && act(() => view.follow(spot));
  usePageKeys({
    ...Object.fromEntries(DIGITS.map((digit, at) => [digit, follow(choices.at(at))])),
    h: follow(answer?.written),
    Backspace: act(() => view.backTo(trail.length - 1)),
    Escape: act(() => view.backTo(0)),
  });
  const place = answer?.question.track.signal.place;
  return (
    <aside class="why" aria-label="Why?" ref={panel}>
      <div class="bar">
        <h3>Why?</h3>
        {answer && (
          <button class="link" onClick={act(() => view.backTo(trail.length - 1))}>
            Back <kbd aria-hidden>⌫</kbd>
          </button>
        )}
      </div>
      <div class="body">
        {trail.length > 1 && (
          <ol class="trail" aria-label="Trail">
            {trail.slice(0, -1).map(({ question }, at) => (
              <li>
                <button onClick={act(() => view.backTo(at + 1))}>
                  <Value view={view} spot={question} />
                </button>
              </li>
            ))}
          </ol>
        )}
        <div aria-live="polite">
          {answer ? (
            <Verdict view={view} answer={answer} />
          ) : (
            <p class="dim">
              Click any value, or press <kbd>Enter</kbd> on it, to see what caused it.{' '}
              {choices.length > 0 && 'Or start from one of these:'}
            </p>
          )}
        </div>
        <ol class="causes" aria-label={answer ? 'Causes' : 'Values to start from'}>
          {choices.map((spot, at) => (
            <li>
              <button onClick={follow(spot)}>
                <kbd aria-hidden>{DIGITS[at] ?? '·'}</kbd>
                <Value view={view} spot={spot} />
              </button>
            </li>
          ))}
        </ol>
        {answer && answer.causes.length > MAX_CAUSES && <p class="dim">and {answer.causes.length - MAX_CAUSES} more</p>}
        {answer?.written && (
          <button class="held" onClick={follow(answer.written)}>
            <kbd aria-hidden>h</kbd>
            <span>It has only held this value since {cycleName(view, answer.written.cycle)}. Jump there</span>
          </button>
        )}
        {answer && place?.line !== undefined && (
          <Declaration name={answer.question.track.signal.name} file={place.file} line={place.line} />
        )}
      </div>
    </aside>
  );
}

function Verdict({ view, answer: { question, causes, origins } }: { view: View; answer: Answer }): JSX.Element {
  const isHeldInput = question.track.signal.role === 'input' && !origins.includes('input') && causes.length === 0;
  const sentences = isHeldInput
    ? ['It is an input that the run sets, as it does a reset.']
    : origins.length + causes.length === 0
      ? ['It follows from the first state alone.']
      : origins.map((origin) => ORIGINS[origin]);
  return (
    <>
      <p class="question">
        <Value view={view} spot={question} />
      </p>
      {sentences.map((sentence) => (
        <p>{sentence}</p>
      ))}
      {causes.length > 0 && <p class="dim">{sentences.length > 0 ? 'and because' : 'because'}</p>}
    </>
  );
}

function Value({ view, spot: { track, cycle, bits } }: { view: View; spot: Spot }): JSX.Element {
  const tag = tagOf(track.run, view.runs);
  const text = view.textAt(track, cycle);
  return (
    <span class="spot">
      <Path text={track.path} /> <span class="dim">=</span> <b title={text}>{text}</b>{' '}
      {bits && (
        <span class="dim" title="The bits that matter">
          {formatSelect(track.signal, bits)}{' '}
        </span>
      )}
      {tag && <span class="tag">{tag} </span>}
      <small>{cycleName(view, cycle)}</small>
    </span>
  );
}
