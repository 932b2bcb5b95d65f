import { createContext } from 'preact';
import { useContext } from 'preact/hooks';
import type { Contents, Entry } from '../contents.ts';
import type { Theme } from './theme.ts';

export interface Page {
  readonly contents: Contents;
  readonly theme: Theme;
  /** Shows a result, as a step that the browser's back button undoes. */
  open(entry: Entry): void;
}

export const PageContext = createContext<Page | undefined>(undefined);

export const usePage = (): Page => useContext(PageContext) as Page;
