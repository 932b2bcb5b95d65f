/** Quotations from the user's files. */
import type { JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Part } from '../contents.ts';
import { usePage } from './context.ts';
import { SourceFile } from './highlight.ts';
import { readText, remembering, useLoaded } from './parts.ts';
import type { Tone } from './status.tsx';

const MAX_STATEMENT = 24;
const CONTEXT = 500;
const MAX_ASSIGNMENTS = 12;
const NAMED = /^\s*(?:reset\s+)?(?:property|sequence)\s+([\w$]+)/;

const load = remembering(16, async (part: Part) => new SourceFile(await readText(part)));

function useSource(file: string): SourceFile | undefined {
  return useLoaded(usePage().contents.sources.find(([name]) => name === file)?.[1], load).value;
}

const range = (first: number, last: number): number[] => Array.from({ length: last - first + 1 }, (_, i) => first + i);

function statementAt({ lines }: SourceFile, line: number): number[] {
  const ending = NAMED.test(lines[line - 1]) ? /\bend(property|sequence)\b/ : /;\s*(\/\/.*)?$/;
  const more = lines.slice(line - 1, line - 1 + MAX_STATEMENT).findIndex((text) => ending.test(text));
  return range(line, line + Math.max(0, more));
}

/** A statement, after the named properties and sequences of its file that it uses. */
function quotationAt(source: SourceFile, line: number): number[] {
  const own = statementAt(source, line);
  const words = new Set(own.flatMap((number) => source.lines[number - 1].match(/[\w$]+/g) ?? []));
  // Of several with one name, the last before the statement is the likeliest.
  const declared = new Map(source.lines.slice(0, line - 1).map((text, at) => [NAMED.exec(text)?.[1] ?? '', at + 1]));
  const used = NAMED.test(source.lines[line - 1]) ? [] : [...declared].filter(([name]) => words.has(name));
  return [...new Set([...used.flatMap(([, start]) => statementAt(source, start)), ...own])];
}

/** The statement that starts on a line, and on request the file around it. */
export function Statement({ file, line, tone }: { file: string; line: number; tone: Tone }): JSX.Element {
  const source = useSource(file);
  const [isWide, setWide] = useState(false);
  const box = useRef<HTMLPreElement>(null);
  useLayoutEffect(() => {
    const marked = box.current?.querySelector<HTMLElement>('.marked');
    if (marked) box.current?.scrollTo(0, isWide ? marked.offsetTop - box.current.clientHeight / 2 : 0);
  }, [isWide]);
  const isQuoted = source !== undefined && line >= 1 && line <= source.lines.length;
  return (
    <figure class={`source ${tone} ${isWide ? 'wide' : ''}`}>
      <figcaption class="bar">
        <span>
          {file}:{line}
        </span>
        {isQuoted && (
          <button class="link" aria-expanded={isWide} onClick={() => setWide(!isWide)}>
            {isWide ? 'Show less' : 'Show the file'}
          </button>
        )}
      </figcaption>
      {isQuoted && (
        <pre ref={box}>
          {(isWide
            ? range(Math.max(1, line - CONTEXT), Math.min(source.lines.length, line + CONTEXT))
            : quotationAt(source, line)
          ).map((number) => (
            <Line source={source} file={file} number={number} isMarked={number === line} />
          ))}
        </pre>
      )}
    </figure>
  );
}

/** Found by their look, from the declaration to the end of the module. */
function assignmentsTo(name: string, { lines }: SourceFile, declared: number): number[] {
  const word = /^[\w$]+/.exec(name)?.[0].replaceAll('$', '\\$');
  const pattern = new RegExp(
    `(^|[):;]|\\b(assign|else|begin|always_comb))\\s*${word}(\\[[^=]*\\]|\\.\\w+)*\\s*<?=(?!=)`,
  );
  const found: number[] = [];
  for (let at = declared; word && at < lines.length && found.length < MAX_ASSIGNMENTS; at++) {
    const text = lines[at]
      .slice(0, 400)
      .replace(/\/\/.*/, '')
      .trim();
    if (/\bendmodule\b/.test(text)) break;
    if (pattern.test(text)) found.push(at + 1);
  }
  return found;
}

/** Where a signal is declared, and the lines that assign it. */
export function Declaration({ name, file, line }: { name: string; file: string; line: number }): JSX.Element {
  const source = useSource(file);
  return (
    <figure class="source declaration">
      <figcaption class="bar" title={file}>
        Declared in {file.replace(/^.*[\\/]/, '')}:{line}
      </figcaption>
      {source && line >= 1 && line <= source.lines.length && (
        <pre>
          {[line, ...assignmentsTo(name, source, line)].map((number) => (
            <Line source={source} file={file} number={number} isTrimmed />
          ))}
        </pre>
      )}
    </figure>
  );
}

interface LineProps {
  readonly source: SourceFile;
  readonly file: string;
  readonly number: number;
  readonly isMarked?: boolean;
  readonly isTrimmed?: boolean;
}

const Line = ({ source, file, number, isMarked, isTrimmed }: LineProps): JSX.Element => (
  <div class={isMarked ? 'line marked' : 'line'}>
    <span class="number">{number}</span>
    <span>
      {source.piecesOf(number, file).map((piece, at) => (
        <span class={piece.class}>{isTrimmed && at === 0 ? piece.text.trimStart() : piece.text}</span>
      ))}
    </span>
  </div>
);
