/** The HTML around a page's parts. The user's text is only ever in those, in base 64, so none of it can be markup. */
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import type { Gathered } from './gather.ts';

const ICON = encodeURIComponent(
  '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 16 16"><path d="M0 12h4V4h7v8h5" fill="none" stroke="#3b6fe0" stroke-width="2"/></svg>',
);

/** scripts/bundle-page.js makes these from page/. */
const readBundle = (name: string): string => readFileSync(new URL(`bundle/${name}`, import.meta.url), 'utf8');

const hashOf = (text: string): string => `'sha256-${createHash('sha256').update(text).digest('base64')}'`;

export function formatShell(parts: Gathered['parts']): string {
  const [script, style] = ['page.js', 'page.css'].map(readBundle);
  const policy = `default-src 'none'; script-src ${hashOf(script)}; style-src ${hashOf(style)}; img-src data:; base-uri 'none'; form-action 'none'`;
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>gateproof</title>
<link rel="icon" href="data:image/svg+xml,${ICON}">
<style>${style}</style>
</head>
<body>
<div id="page"><p class="empty">This report needs JavaScript. If this line stays, scripts are blocked here: save the file and open it.</p></div>
${parts.map(([text, id]) => `<script type="text/plain" id="${id}">${text}</script>`).join('\n')}
<script>${script}</script>
</body>
</html>
`;
}
