import { useLayoutEffect } from 'preact/hooks';

/** By `KeyboardEvent.key`, with `Shift+` before a named key. */
export type Bindings = Readonly<Record<string, (() => unknown) | undefined>>;

export const dispatch =
  (bindings: Bindings) =>
  (event: KeyboardEvent): void => {
    const { key, shiftKey, ctrlKey, metaKey, altKey, defaultPrevented } = event;
    const action = bindings[shiftKey && key.length > 1 ? `Shift+${key}` : key];
    if (!action || ctrlKey || metaKey || altKey || defaultPrevented) return;
    event.preventDefault();
    action();
  };

/** Keys that work wherever the focus is, except where it takes text. */
export function usePageKeys(bindings: Bindings): void {
  useLayoutEffect(() => {
    const listener = (event: KeyboardEvent): void => {
      if (!(event.target instanceof Element && event.target.closest('input, select, dialog[open]')))
        dispatch(bindings)(event);
    };
    document.addEventListener('keydown', listener);
    return () => document.removeEventListener('keydown', listener);
  });
}

export const focusOn = (id: string): void => document.getElementById(id)?.focus();
