/** The certificates that earlier runs left for a design. One must not outlive the failure of a property that it proves. */
import { readFile } from 'node:fs/promises';
import { parseAiger } from '../../formats/aiger/index.ts';
import type { Outbox } from './outbox.ts';

/** The group is the hash of `--property` patterns, or empty. */
const CERTIFICATE = /^((?:[\da-f]{8}\.)?)certificate\.aig$/;

interface Earlier {
  readonly selection: string;
  /** The properties that it proves. Without a model beside it, it proves all. */
  readonly names?: ReadonlySet<string>;
}

async function namesIn(model: string | undefined): Promise<Set<string> | undefined> {
  if (model === undefined) return undefined;
  try {
    return new Set(parseAiger(await readFile(model), model).symbols.values());
  } catch {
    // A certificate whose model cannot be read may prove anything.
    return undefined;
  }
}

export class StaleCertificates {
  readonly #outbox: Outbox;
  #earlier?: Promise<Earlier[]>;

  constructor(outbox: Outbox) {
    this.#outbox = outbox;
  }

  /** Removes each certificate that proves `property`, with its model. It comes before the run writes its own. */
  async retract(property: string): Promise<void> {
    for (const { selection, names } of await (this.#earlier ??= this.#find())) {
      if (names && !names.has(property)) continue;
      for (const file of ['certificate.aig', 'model.aig']) await this.#outbox.remove(selection + file);
    }
  }

  async #find(): Promise<Earlier[]> {
    const files = await this.#outbox.list();
    const selections = [...files.keys()].flatMap((name) => CERTIFICATE.exec(name)?.[1] ?? []);
    return Promise.all(
      selections.map(async (selection) => ({ selection, names: await namesIn(files.get(`${selection}model.aig`)) })),
    );
  }
}
