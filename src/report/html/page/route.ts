/** What is on show. The address holds it too, so that reloading and going back work. */
import { useLayoutEffect, useState } from 'preact/hooks';

export const TABS = ['Result', 'Graph', 'Operations', 'Claim', 'Notes'] as const;
export type Tab = (typeof TABS)[number];

export interface Route {
  readonly tab: Tab;
  /** An index into the entries. */
  readonly entry: number;
}

function parse(hash: string): Route | undefined {
  const [, name, entry] = /^#(\w+)-(\d+)$/.exec(hash) ?? [];
  const tab = TABS.find((each) => each.toLowerCase() === name);
  return tab && { tab, entry: Number(entry) };
}

export function useRoute(first: Route): [Route, go: (route: Route, how?: 'push' | 'replace') => void] {
  const current = (): Route => parse(location.hash) ?? first;
  const [route, setRoute] = useState(current);
  useLayoutEffect(() => addEventListener('popstate', () => setRoute(current())), []);
  const go = (next: Route, how = 'replace'): void => {
    setRoute(next);
    history[how === 'push' ? 'pushState' : 'replaceState'](undefined, '', `#${next.tab.toLowerCase()}-${next.entry}`);
  };
  return [route, go];
}
