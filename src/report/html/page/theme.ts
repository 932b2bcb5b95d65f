import { useLayoutEffect, useState } from 'preact/hooks';

export type Theme = 'light' | 'dark';

const prefersDark = matchMedia('(prefers-color-scheme: dark)');

/** The system's theme, until the user picks the other. */
export function useTheme(): [Theme, toggle: () => void] {
  const [isSystemDark, setSystemDark] = useState(prefersDark.matches);
  const [chosen, choose] = useState<Theme>();
  useLayoutEffect(() => prefersDark.addEventListener('change', ({ matches }) => setSystemDark(matches)), []);
  const theme = chosen ?? (isSystemDark ? 'dark' : 'light');
  // Before any effect runs, since the canvas reads its colours from the style sheet.
  document.documentElement.dataset.theme = theme;
  return [theme, () => choose(theme === 'dark' ? 'light' : 'dark')];
}
