import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { needs } from '../support/tools.ts';
import { assertQuotations, assertTranscript, REPOSITORY } from './transcript.ts';

const TOOLS: Readonly<Record<string, Parameters<typeof needs>>> = {
  'docs/how-to/netlist.md': ['yosys'],
  'docs/how-to/firmware.md': ['riscvGcc'],
};

const howTos = readdirSync(join(REPOSITORY, 'docs/how-to')).map((name) => `docs/how-to/${name}`);

for (const path of ['README.md', ...howTos]) {
  test(`the commands of ${path} print what it shows`, needs(...(TOOLS[path] ?? [])), () => {
    const page = readFileSync(join(REPOSITORY, path), 'utf8');
    assertQuotations(page);
    assertTranscript(page);
  });
}
