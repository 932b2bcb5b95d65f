import type { JSX } from 'preact';
import { formatPlace } from '../../../model/errors.ts';
import type { Contents } from '../contents.ts';
import { usePage } from './context.ts';
import { Prose } from './text.tsx';

export function notesOf({ tasks, warnings, assumptions, omissions }: Contents): [string, readonly string[]][] {
  const errors = tasks.flatMap(({ name, error }) => {
    if (!error) return [];
    const { message, file, line, hint } = error;
    return [name, file && formatPlace({ file, line }), hint ? `${message} (${hint})` : message]
      .filter(Boolean)
      .join(': ');
  });
  const groups = { Errors: errors, Warnings: warnings, Assumed: assumptions, 'Left out of this page': omissions };
  return Object.entries(groups).filter(([, notes]) => notes.length > 0);
}

export const Notes = (): JSX.Element => (
  <article>
    {notesOf(usePage().contents).map(([heading, notes]) => (
      <>
        <h3>{heading}</h3>
        {notes.map((note) => (
          <p class={`note message ${heading === 'Errors' ? 'bad' : 'open'}`}>
            <Prose text={note} />
          </p>
        ))}
      </>
    ))}
  </article>
);
