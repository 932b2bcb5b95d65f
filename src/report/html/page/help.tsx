import type { JSX } from 'preact';

const KEYS: Record<string, readonly (readonly [keys: string, action: string])[]> = {
  Anywhere: [
    ['/', 'Filter the results'],
    ['j k', 'Next or previous result'],
    ['l', 'Go to the list of results'],
    ['w', 'Go to the waveform'],
    ['] [', 'Next or previous tab'],
    ['t', 'Light or dark'],
    ['?', 'This list'],
  ],
  Time: [
    ['← →', 'Move the cursor a cycle'],
    ['n p', 'Next or previous change'],
    ['d', 'Next difference of two runs'],
    ['f', 'The failing cycle'],
    ['Home End', 'First or last cycle'],
    ['+ - 0', 'Zoom in, out, or to fit'],
    ['Shift+← Shift+→', 'Pan'],
  ],
  Signals: [
    ['↑ ↓', 'Choose a signal'],
    ['Shift+↑ Shift+↓', 'Move it'],
    ['r', 'Change its radix'],
    ['Delete', 'Remove it'],
    ['s', 'Search for one to add'],
  ],
  'Why?': [
    ['Enter', 'Ask why it has this value'],
    ['1 9', 'Follow the first to the ninth cause'],
    ['h', 'Jump over the cycles that held it'],
    ['Backspace', 'Back along the trail'],
    ['Esc', 'Drop the trail'],
  ],
};

export const showHelp = (): void => document.querySelector('dialog')?.showModal();

export const Help = (): JSX.Element => (
  <dialog aria-labelledby="help-title">
    <form method="dialog" class="bar">
      <h2 id="help-title">Keys</h2>
      <button>Close</button>
    </form>
    <div class="key-groups">
      {Object.entries(KEYS).map(([heading, keys]) => (
        <section>
          <h3>{heading}</h3>
          <dl>
            {keys.map(([names, action]) => (
              <>
                <dt>
                  {names.split(' ').map((name) => (
                    <kbd>{name}</kbd>
                  ))}
                </dt>
                <dd>{action}</dd>
              </>
            ))}
          </dl>
        </section>
      ))}
    </div>
    <p class="dim">With a mouse: click a value to ask why, drag to pan, and turn the wheel with Ctrl to zoom.</p>
  </dialog>
);
