/** One result in full. */
import type { ComponentChildren, JSX } from 'preact';
import { type Entry, parseSource } from '../contents.ts';
import { usePage } from './context.ts';
import { Diagram } from './graph/diagram.tsx';
import { operationsAbout } from './graph/marks.ts';
import { Statement } from './source.tsx';
import { LOOKS, standingOf } from './status.tsx';
import { formatSeconds, Prose } from './text.tsx';
import { Viewer } from './wave/viewer.tsx';

const REACHABILITY = {
  reachable: 'The design can get here from its reset.',
  unreachable: 'It fails only from states that the design cannot reach from its reset.',
  undecided: 'It is undecided whether the design can get here from its reset.',
};

const FILES = [
  ['trace', 'Waveform'],
  ['otherTrace', 'Other run'],
  ['testbench', 'Bench'],
  ['otherTestbench', 'Other bench'],
  ['witness', 'Witness'],
  ['certificate', 'Certificate'],
  ['model', 'Its model'],
] as const;

export function Detail({ entry }: { entry: Entry }): JSX.Element {
  const { graphs, tasks } = usePage().contents;
  const { name, kind, outcome, engine, seconds, checked, message, exhibit, omission } = entry;
  const standing = standingOf(entry);
  const task = tasks[entry.task ?? -1]?.name;
  const facts = [kind, task && `task ${task}`, engine, formatSeconds(seconds), checked && 'evidence checked'];
  const place = parseSource(entry.source);
  return (
    <article class="detail">
      <div class="title">
        <span class={`pill ${LOOKS[standing].tone}`}>{standing}</span>
        <h2>{name}</h2>
        <span>{outcome}</span>
        <span class="facts">{facts.filter(Boolean).join('  ·  ')}</span>
      </div>
      {message && (
        <p class={`message ${LOOKS[standing].tone}`}>
          <Prose text={message} />
        </p>
      )}
      <Findings entry={entry} />
      {place && <Statement {...place} tone={LOOKS[standing].tone} />}
      {exhibit && <Viewer entry={entry} />}
      {omission && <p class="message open">The waveform is left out, because {omission}.</p>}
      {operationsAbout(graphs, name).map((operation) => (
        <Diagram operation={operation} />
      ))}
      <dl class="fields files">
        {FILES.map(([key, label]) => (
          <Field label={label} items={entry[key] === undefined ? [] : [<code>{entry[key]}</code>]} />
        ))}
      </dl>
    </article>
  );
}

function Findings({ entry }: { entry: Entry }): JSX.Element {
  const { details = [], reachability, invariants = [], conflict = [], hint, difference, vacuityUndecided } = entry;
  const prose = (...texts: (string | undefined)[]): JSX.Element[] =>
    texts.flatMap((text) => (text ? [<Prose text={text} />] : []));
  const first = difference?.signal;
  return (
    <dl class="fields">
      <Field label="Details" items={prose(...details)} />
      <Field label="Reachable?" items={prose(reachability && REACHABILITY[reachability])} />
      <Field
        label="Invariants"
        items={invariants.map((invariant) => (
          <code>{invariant}</code>
        ))}
      />
      <Field label="In conflict" items={prose(...conflict.map(({ name, source = '' }) => `\`${name}\` ${source}`))} />
      <Field
        label="First to differ"
        items={prose(
          first && `\`${first.name}\` in cycle ${first.cycle}: \`${first.gold}\` in gold, \`${first.gate}\` in gate`,
        )}
      />
      <Field label="Unchecked" items={prose(entry.unchecked && `Nothing confirms it, because ${entry.unchecked}.`)} />
      <Field label="Vacuity" items={prose(vacuityUndecided && 'The run ended before it was decided.')} />
      <Field label="Hint" items={prose(hint)} />
    </dl>
  );
}

/** A term of a description list, unless there is nothing to say of it. */
export const Field = ({ label, items }: { label: string; items: readonly ComponentChildren[] }): JSX.Element => (
  <>
    {items.length > 0 && <dt>{label}</dt>}
    {items.map((item) => (
      <dd>{item}</dd>
    ))}
  </>
);
