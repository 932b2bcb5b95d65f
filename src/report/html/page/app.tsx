import type { JSX } from 'preact';
import { isFailure } from '../../../model/result/result.ts';
import type { Contents, Entry } from '../contents.ts';
import { ClaimView } from './claim.tsx';
import { PageContext } from './context.ts';
import { Detail } from './detail.tsx';
import { Diagrams } from './graph/diagram.tsx';
import { Graphs } from './graph/graph.tsx';
import { Header } from './header.tsx';
import { Help, showHelp } from './help.tsx';
import { dispatch, focusOn, usePageKeys } from './keys.ts';
import { Notes, notesOf } from './notes.tsx';
import { Results } from './results.tsx';
import { type Tab, TABS, useRoute } from './route.ts';
import { useTheme } from './theme.ts';

export function App({ contents }: { contents: Contents }): JSX.Element {
  const { entries, graphs, claim } = contents;
  const noteCount = notesOf(contents).flatMap(([, notes]) => notes).length;
  const panels: Record<Tab, boolean> = {
    Result: true,
    Graph: graphs.some(({ edges }) => edges.length > 0),
    Operations: graphs.length > 0,
    Claim: claim !== undefined,
    Notes: noteCount > 0,
  };
  const tabs = TABS.filter((each) => panels[each]);
  const firstTab = panels.Graph ? 'Graph' : entries.length === 0 && panels.Notes ? 'Notes' : 'Result';
  const [route, go] = useRoute({
    tab: firstTab,
    entry: Math.max(
      0,
      entries.findIndex(({ status }) => isFailure(status)),
    ),
  });
  const [theme, toggleTheme] = useTheme();
  const tab = panels[route.tab] ? route.tab : firstTab;
  const entry = entries.at(route.entry) ?? entries.at(0);

  const select = (chosen: Entry): void => go({ tab: 'Result', entry: entries.indexOf(chosen) });
  const open = (chosen: Entry): void => {
    go({ tab: 'Result', entry: entries.indexOf(chosen) }, 'push');
    focusOn('panel');
  };
  const turn = (step: number): void => {
    const next = tabs[(tabs.indexOf(tab) + step + tabs.length) % tabs.length];
    go({ ...route, tab: next });
    focusOn(`tab-${next}`);
  };
  usePageKeys({ '?': showHelp, t: toggleTheme, ']': () => turn(1), '[': () => turn(-1) });

  return (
    <PageContext.Provider value={{ contents, theme, open }}>
      <Header onTheme={toggleTheme} />
      <Results selected={entry} onSelect={select} />
      <main>
        {tabs.length > 1 && (
          <div
            role="tablist"
            aria-label="Views"
            onKeyDown={dispatch({ ArrowRight: () => turn(1), ArrowLeft: () => turn(-1) })}
          >
            {tabs.map((each) => (
              <button
                role="tab"
                id={`tab-${each}`}
                aria-selected={each === tab}
                aria-controls="panel"
                tabIndex={each === tab ? 0 : -1}
                onClick={() => go({ ...route, tab: each }, 'push')}
              >
                {each} {each === 'Notes' && <span class="pill open">{noteCount}</span>}
              </button>
            ))}
          </div>
        )}
        <div id="panel" role="tabpanel" aria-label={tab} tabIndex={-1}>
          {tab === 'Result' &&
            (entry ? <Detail key={route.entry} entry={entry} /> : <p class="empty">This run has no results.</p>)}
          {tab === 'Graph' && <Graphs />}
          {tab === 'Operations' && <Diagrams />}
          {tab === 'Claim' && claim && <ClaimView claim={claim} />}
          {tab === 'Notes' && <Notes />}
        </div>
      </main>
      <Help />
    </PageContext.Provider>
  );
}
