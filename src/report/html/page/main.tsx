import { render } from 'preact';
import { CONTENTS, type Contents } from '../contents.ts';
import { App } from './app.tsx';
import { readText } from './parts.ts';
import './styles/base.css';
import './styles/results.css';
import './styles/source.css';
import './styles/wave.css';
import './styles/graph.css';

async function start(root: HTMLElement): Promise<void> {
  const contents = JSON.parse(await readText(CONTENTS)) as Contents;
  document.title = `${contents.status.toUpperCase()} ${contents.title} · gateproof ${contents.command}`;
  root.replaceChildren();
  render(<App contents={contents} />, root);
}

const root = document.getElementById('page') as HTMLElement;
start(root).catch((error: unknown) => (root.textContent = `This report cannot be opened: ${String(error)}`));
