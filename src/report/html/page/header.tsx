import type { JSX } from 'preact';
import type { TimingInfo } from '../../../model/result/result.ts';
import { usePage } from './context.ts';
import { showHelp } from './help.tsx';
import { toneOfVerdict } from './status.tsx';
import { formatSeconds } from './text.tsx';

const STOPS = { timeout: 'stopped by the time limit', interrupt: 'interrupted' };

function describeTiming(timing: TimingInfo): string {
  switch (timing.model) {
    case 'cycle':
      return `a step is a cycle of ${timing.edge} ${timing.clock}`;
    case 'free':
      return 'no clock';
    case 'event':
      return `a step is any change (${timing.reason})`;
  }
}

export function Header({ onTheme }: { onTheme: () => void }): JSX.Element {
  const { contents, theme } = usePage();
  const { command, title, status, timing, seconds, stopped } = contents;
  const unchecked = contents.entries.filter((entry) => entry.unchecked !== undefined).length;
  const facts = [`gateproof ${command}`, timing && describeTiming(timing), formatSeconds(seconds)].filter(Boolean);
  return (
    <header>
      <span class={`verdict ${toneOfVerdict(status)}`}>{status.toUpperCase()}</span>
      <h1>{title || 'Report'}</h1>
      {unchecked > 0 && <span class="pill open">{unchecked} unchecked</span>}
      {stopped && <span class="pill open">{STOPS[stopped]}</span>}
      <span class="facts">{facts.join('  ·  ')}</span>
      <button onClick={onTheme} aria-keyshortcuts="t">
        {theme === 'dark' ? 'Light theme' : 'Dark theme'}
      </button>
      <button onClick={showHelp} aria-keyshortcuts="?">
        Keys <kbd aria-hidden>?</kbd>
      </button>
    </header>
  );
}
