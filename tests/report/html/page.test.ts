/** The page in Chromium. Every test also fails on a request, an error or a breach of the page's policy. */
import assert from 'node:assert/strict';
import { after, afterEach, test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { isDeepStrictEqual } from 'node:util';
import type { Page } from 'playwright-core';
import { launchChromium } from '../../../scripts/chromium.ts';
import { illustratedComplete } from '../../../src/checks/complete/index.ts';
import type { Gallery } from '../../../src/model/result/exhibit.ts';
import type { Report } from '../../../src/model/result/result.ts';
import { formatPage } from '../../../src/report/html/index.ts';
import { sourceOf } from '../../../src/session/explanation/presenter.ts';
import { scratchFile } from '../../support/files.ts';
import { needs } from '../../support/tools.ts';
import { failure, runOf, sample, SOURCE, store } from './samples.ts';

const CHROMIUM = needs('chromium');
const faults: string[] = [];
let address = '';
let page: Page;
if (!CHROMIUM.skip) {
  const browser = await launchChromium();
  after(() => browser.close());
  page = await browser.newPage({ viewport: { width: 1400, height: 900 } });
  page.on('request', (request) => request.url() !== address && faults.push(`request for ${request.url()}`));
  page.on('pageerror', (error) => faults.push(String(error)));
  page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
}
afterEach(() => assert.deepEqual(faults.splice(0), []));

async function open([report, gallery]: [Report, Gallery], read: typeof sourceOf = () => SOURCE): Promise<void> {
  address = pathToFileURL(scratchFile('page.html', formatPage(report, gallery, read))).href;
  await page.goto(address);
  await page.locator('h1').waitFor();
}

async function openWaveform(report = sample([failure()]), read?: typeof sourceOf): Promise<void> {
  await open(report, read);
  await page.locator('canvas[data-painted]').waitFor();
}

async function press(...keys: string[]): Promise<void> {
  for (const key of keys) await page.keyboard.press(key);
}

async function eventually(read: () => Promise<unknown>, expected: unknown): Promise<void> {
  for (let turn = 0; turn < 500 && !isDeepStrictEqual(await read(), expected); turn++) await sleep(20);
  assert.deepEqual(await read(), expected);
}

const textsOf = async (selector: string): Promise<string[]> =>
  (await page.locator(selector).allTextContents()).map((text) => text.replace(/\s+/g, ' ').trim());
const shows = (selector: string, ...texts: string[]): Promise<void> => eventually(() => textsOf(selector), texts);
const cursorIs = (cycle: number): Promise<void> =>
  eventually(() => page.getByLabel('Cycle', { exact: true }).inputValue(), `${cycle}`);
const picture = (): Promise<string> =>
  page.locator('canvas').evaluate((canvas: HTMLCanvasElement) => canvas.toDataURL());

const [RESULTS, SIGNALS, VALUES] = ['#results .path', '#signals .path', '#signals .value'];

const mixed = () =>
  sample(
    [
      { name: 'store.holds', invariants: ['kept < 200'] },
      { name: 'store.idle', vacuous: true, hint: 'its trigger never happens' },
      { name: 'store.hard', status: 'unknown', depth: 7 },
      failure(),
    ],
    { warnings: ['a latch was inferred'] },
  );

test('results are listed with failures first, and filtered by text and status', CHROMIUM, async () => {
  await open(mixed());
  await shows(RESULTS, 'stays_positive', 'hard', 'idle', 'holds');
  await page.getByLabel('Filter results').fill('H D');
  await shows(RESULTS, 'hard', 'holds');
  await page.getByRole('button', { name: '1 proved' }).click();
  await shows(RESULTS, 'holds');
  await page.locator(RESULTS).click();
  await shows('.fields dd', 'kept < 200');
  await page.getByRole('tab', { name: 'Notes' }).click();
  await shows('.note', 'a latch was inferred');
});

test('a result quotes its statement and the property that it names, in colour', CHROMIUM, async () => {
  await openWaveform();
  await shows('.source .number', '5', '6', '7', '8');
  await shows('.marked .hljs-keyword', 'assert', 'property');
  await page.getByRole('button', { name: 'Show the file' }).click();
  await eventually(() => page.locator('.source .line').count(), 9);
});

test('the waveform opens on the failure, and zooms and pans', CHROMIUM, async () => {
  await openWaveform();
  await shows(SIGNALS, 'negative', 'kept', 'phase');
  await shows(VALUES, '1', 'f0', 'ODD');
  assert.equal(await page.locator('canvas').getAttribute('aria-label'), 'Waves, start in cycle 90, fail in cycle 99');
  await shows('output', 'cycles 84–99 of 100');
  const before = await picture();
  await page.getByRole('button', { name: 'Zoom in' }).click();
  await shows('output', 'cycles 91–99 of 100');
  assert.notEqual(await picture(), before);
  await press('Shift+ArrowLeft');
  await shows('output', 'cycles 89–97 of 100');
  await press('0');
  await shows('output', 'cycles 0–99 of 100');

  const { x, y, width } = (await page.locator('canvas').boundingBox()) ?? assert.fail();
  await page.mouse.move(x + 1, y + 200);
  await page.keyboard.down('Control');
  await page.mouse.wheel(0, -100);
  await page.keyboard.up('Control');
  await shows('output', 'cycles 0–70 of 100');
  await page.mouse.move(x + width - 1, y + 200);
  await page.mouse.down();
  await page.mouse.move(x + 1, y + 200);
  await page.mouse.up();
  await shows('output', 'cycles 29–99 of 100');
  await cursorIs(99);
});

test('the cursor moves by cycles, by changes and by number', CHROMIUM, async () => {
  await openWaveform();
  await press('w', 'ArrowLeft');
  await shows(VALUES, '1', 'f0', 'EVEN');
  await press('ArrowDown', 'p');
  await cursorIs(41);
  await press('p');
  await shows(VALUES, '0', '12', 'ODD');
  await press('Home', 'n');
  await cursorIs(11);
  await press('f');
  await cursorIs(99);
  await page.getByLabel('Cycle', { exact: true }).fill('40');
  await shows(VALUES, '0', '12', 'EVEN');
});

test('each signal has its own radix', CHROMIUM, async () => {
  await openWaveform();
  await press('w', 'ArrowDown');
  for (const text of ['240', '-16', '11110000', 'f0']) {
    await press('r');
    await shows(VALUES, '1', text, 'ODD');
  }
  await page.getByLabel('Radix of phase').selectOption('binary');
  await shows(VALUES, '1', 'f0', '1');
});

test('any signal can be found, added, moved and removed', CHROMIUM, async () => {
  await openWaveform();
  await press('s');
  await page.keyboard.type('tim cou');
  await shows('[role=option] .path', 'timer.count');
  await press('Enter');
  await shows(VALUES, '1', '63', 'f0', 'ODD');
  await press('Shift+ArrowUp');
  await shows(SIGNALS, 'timer.count', 'negative', 'kept', 'phase');
  await press('Delete', 'Delete', 'Delete', 'Delete', 'Delete', 'r', 'Enter', 'ArrowDown');
  await shows(SIGNALS);
  await press('s', 'Shift+Enter');
  await eventually(() => page.locator(SIGNALS).count(), 6);
});

test('"why?" walks back from a click to an input, and returns along its trail', CHROMIUM, async () => {
  await openWaveform();
  const { width } = (await page.locator('canvas').boundingBox()) ?? assert.fail();
  await page.locator('canvas').click({ position: { x: width - 5, y: 52 } });
  await shows('.question', 'negative = 1 cycle 99');
  await shows('.causes .spot', 'kept = f0 [7] cycle 99', 'write = 0 cycle 99');
  await shows('#signals .cause .path', 'write', 'kept');
  await page.locator('.causes button').first().click();
  await shows('.declaration .number', '2', '4');

  // The value is older, but this is the write that it comes from.
  await page.getByRole('button', { name: /held this value since cycle 71/ }).click();
  await shows('.causes .spot', 'data = f0 [7] cycle 70', 'write = 1 cycle 70');
  await press('1');
  await cursorIs(70);
  await shows('#signals .forces .path', 'write', 'data');
  await page.getByText('It is an input').waitFor();
  await shows('.trail small', 'cycle 99', 'cycle 99', 'cycle 71');
  await press('Backspace');
  await cursorIs(71);
  await page.locator('.trail button').first().click();
  await shows('.question', 'negative = 1 cycle 99');
  await press('Escape', 'ArrowDown', 'ArrowDown', 'Home', 'Enter');
  await page.getByText('That is its initial value.').waitFor();
});

test('the keyboard reaches everything, and the focus shows', CHROMIUM, async () => {
  await openWaveform(mixed());
  const focused = () => page.evaluate(() => document.activeElement?.id);
  await press('j');
  await shows('.title h2', 'store.hard');
  await press('/', 'i', 'd', 'Enter');
  await shows('.title h2', 'store.idle');
  await press('/', 'Backspace', 'Backspace', 'ArrowDown', 'Home');
  await page.locator('canvas[data-painted]').waitFor();
  await press('Enter');
  assert.equal(await focused(), 'signals');
  assert.equal(await page.locator('#current-signal').evaluate((row) => getComputedStyle(row).outlineStyle), 'solid');
  await press('Tab', 'Enter');
  await shows('.question', 'negative = 1 cycle 99');
  await press('?');
  await page.getByRole('dialog', { name: 'Keys' }).getByRole('button', { name: 'Close' }).click();
  await shows('dialog[open]');
  await press('?', 'Escape');
  await shows('.question', 'negative = 1 cycle 99');
  await press(']');
  assert.equal(await focused(), 'tab-Notes');
});

test('the theme follows the system until it is toggled, on the canvas too', CHROMIUM, async () => {
  const isDark = () =>
    page.locator('canvas').evaluate((canvas: HTMLCanvasElement) => {
      const [red = 0] = canvas.getContext('2d')?.getImageData(5, canvas.height - 5, 1, 1).data ?? [];
      return [red < 128, getComputedStyle(document.documentElement).colorScheme === 'dark'];
    });
  await page.emulateMedia({ colorScheme: 'dark' });
  await openWaveform();
  await eventually(isDark, [true, true]);
  await page.emulateMedia({ colorScheme: 'light' });
  await eventually(isDark, [false, false]);
  await page.getByRole('button', { name: 'Dark theme' }).click();
  await eventually(isDark, [true, true]);
});

test('two runs are paired, with their differences marked', CHROMIUM, async () => {
  const waveforms = [
    { ...runOf(store(), { 20: 1 }), label: 'gold' },
    { ...runOf(store({ invertsData: true }), { 20: 1 }), label: 'gate' },
  ];
  const exhibit = { waveforms, focus: ['kept', 'data', 'phase'], end: 30 };
  await openWaveform(sample([{ name: 'kept', kind: 'equivalence', status: 'failed', exhibit }]));
  await shows('#signals .tag', 'gold', 'gate', 'both', 'gold', 'gate');
  await shows('#signals .differs .value', '01', 'fe');
  await press('d');
  await cursorIs(21);
  await press('w', 'ArrowDown', 'Enter');
  await shows('.question', 'kept = fe gate cycle 21');
  await press('ArrowLeft');
  await shows('#signals .differs');
});

test('the bits of a netlist pair up with the vectors of RTL', CHROMIUM, async () => {
  const gold = store();
  const signals = gold.signals.flatMap(({ scope, name, bits }) =>
    bits.map((lit, at) => ({ scope, name: bits.length > 1 ? `${name}[${at}]` : name, bits: [lit] })),
  );
  const ports = [{ name: 'data', direction: 'input', bits: gold.signals[1].bits }] as const;
  const waveforms = [runOf(gold, { 20: 0x12 }), runOf({ ...gold, signals, ports }, { 20: 0x12 })];
  await openWaveform(sample([{ name: 'kept', status: 'failed', exhibit: { waveforms, focus: ['kept[3]', 'data'] } }]));
  await shows('#signals .tag', 'run 1', 'run 2', 'both');
  await shows(VALUES, '12', '12', '00');
});

test('a loop is marked', CHROMIUM, async () => {
  const run = runOf(store(), {});
  const exhibit = { waveforms: [{ ...run, trace: { ...run.trace, loop: 98 } }], focus: ['phase'] };
  await openWaveform(sample([{ name: 'ends', status: 'failed', depth: 99, loop: 98, exhibit }]));
  assert.equal(await page.locator('canvas').getAttribute('aria-label'), 'Waves, loop in cycle 98');
  await shows('.key.loop', 'repeats for ever');
});

test('a proof with no confirmed evidence is shown as unchecked, with the reason', CHROMIUM, async () => {
  await open(sample([{ name: 'product', checked: false, unchecked: 'the algebra engine gives no certificate' }]));
  await shows('header .pill', '1 unchecked');
  await shows('.detail .pill', 'unchecked');
  const text = await page.locator('.detail').innerText();
  assert.match(text, /Nothing confirms it, because the algebra engine gives no certificate/);
  assert.doesNotMatch(text, /evidence checked/);
});

test('results of sby are grouped by task', CHROMIUM, async () => {
  const [report, gallery] = mixed();
  const task = { exitCode: 0, directory: '.', seconds: 1 };
  const tasks = [
    { ...task, name: 'quick', mode: 'bmc', status: 'PASS', results: report.results.slice(0, 1) },
    { ...task, name: 'full', mode: 'prove', status: 'FAIL', results: report.results.slice(1) },
    {
      ...task,
      name: 'broken',
      status: 'ERROR',
      results: [],
      error: { message: 'no such file', file: 'a.sby', line: 3 },
    },
  ];
  await open([{ ...report, ...{ command: 'sby', tasks } }, gallery]);
  await shows(
    `.task, ${RESULTS}`,
    'PASS quick bmc',
    'holds',
    'FAIL full prove',
    'stays_positive',
    'hard',
    'idle',
    'ERROR broken',
  );
  await shows('.title h2', 'store.stays_positive');
  await page.getByRole('tab', { name: 'Notes' }).click();
  await shows('.note.bad', 'broken: a.sby:3: no such file');
});

test('a gap is marked in the graph, which leads to its two runs', CHROMIUM, async () => {
  const spec = `module lamp;
  input rst, press;
  output on;
  constraint no_reset: !rst;
  reset property init; assume at t: rst; prove at t+1: !on; endproperty
  property rest; assume at t: !press; prove at t+1: !on; endproperty
  property flash; assume at t: press; prove during [t+1, t+20]: on; at t+22: !on; endproperty
  graph init, rest, flash -> rest, flash;
  given rst, press;
  require on;
endmodule`;
  const { report, gallery } = await illustratedComplete([scratchFile('lamp.itl', spec)], { jobs: 1 });
  await open([report, gallery()], sourceOf);
  await shows('.operation.bad .name', 'flash');
  await shows('.edge.bad .badge', '3');
  await shows('.diagram thead th', 't', 't+1 … t+20', 't+21', 't+22ends');
  await shows('.diagram td.assumed', '1');
  await shows('.diagram td.proved', '1', '0');

  await page.locator('.edge.bad .badge').click();
  await shows('.detail .message', 'flash leaves on open at t+21');
  await shows('#signals .differs .path', 'on', 'on');
  await shows('.why');
  await page.goBack();
  await page.getByRole('button', { name: /^rest: proved/ }).press('Enter');
  await shows('.title h2', 'lamp.rest -> *');
  await page.getByRole('tab', { name: 'Operations' }).click();
  await shows('.diagram h3', 'init', 'rest', 'flash');
  await page.getByRole('tab', { name: 'Claim' }).click();
  await page.getByText('Not established.').waitFor();
});

test('markup stays text', CHROMIUM, async () => {
  const text = `</script><!--<b id="leak">&amp;</b>`;
  const plain = store();
  const signals = plain.signals.map((signal) => ({ ...signal, place: { file: text, line: 1 } }));
  signals[5] = { ...signals[5], name: text, labels: { 1: text } };
  const exhibit = { waveforms: [runOf({ ...plain, signals }, {})], focus: [text] };
  const [report, gallery] = sample(
    [{ name: text, status: 'failed', source: `${text}:1`, message: text, hint: `${text}\u202e`, exhibit }],
    { design: text, warnings: [text] },
  );
  const rows = [
    { name: text, role: 'input', spans: [{ from: 0, to: 0, part: 'assumed', value: text, origin: text }] },
  ] as const;
  const operation = { name: text, isReset: true, results: [text], trigger: [text], rows, isCut: false, waits: [] };
  const graphs = [{ name: text, operations: [operation], edges: [{ from: 0, to: 0, result: text }] }];
  await open([report, { ...gallery, graphs }], () => text);
  await shows('.graph h3', text, text);
  await press('[', 'l');
  await page.locator(VALUES).click();
  for (const selector of [
    'h1',
    '.title h2',
    '.message',
    '.marked > :last-child',
    RESULTS,
    SIGNALS,
    VALUES,
    '.question b',
  ])
    await shows(selector, text);
  await shows('.fields dd', `${text}\\u202e`);
  await shows('.declaration figcaption', 'Declared in b>:1');
  await shows('#leak');
  assert.ok((await page.title()).includes(text));
});

test('the policy forbids every request', CHROMIUM, async () => {
  await open(sample([]));
  await shows('#panel', 'This run has no results.');
  const policy = await page.locator('meta[http-equiv=Content-Security-Policy]').getAttribute('content');
  assert.match(
    policy ?? '',
    /^default-src 'none'; script-src 'sha256-[^' ]+'; style-src 'sha256-[^' ]+'; img-src data:;/,
  );
});
