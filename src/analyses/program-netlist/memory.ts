import type { Value } from './values.ts';

const PAGE_SHIFT = 6;
const PAGE_WORDS = 1 << (PAGE_SHIFT - 2);
const BOOK_SHIFT = 13;
const BOOK_PAGES = 1 << (BOOK_SHIFT - PAGE_SHIFT);

/** Only its owner may change a table in place. */
interface Table<Entry> {
  readonly owner: object;
  readonly entries: (Entry | undefined)[];
}

type Book = Table<Table<Value>>;

const pageIndex = (address: number): number => (address >>> PAGE_SHIFT) & (BOOK_PAGES - 1);
const wordIndex = (address: number): number => (address >>> 2) & (PAGE_WORDS - 1);

/** The words that one path has stored. Copies share their tables until they differ, so to fork and to compare are cheap. */
export class Memory {
  readonly #books: Map<number, Book>;
  #owner = {};

  constructor(books = new Map<number, Book>()) {
    this.#books = books;
  }

  copy(): Memory {
    this.#owner = {};
    return new Memory(new Map(this.#books));
  }

  get(address: number): Value | undefined {
    return this.#books.get(address >>> BOOK_SHIFT)?.entries[pageIndex(address)]?.entries[wordIndex(address)];
  }

  set(address: number, value: Value): void {
    const book = this.#owned(this.#books.get(address >>> BOOK_SHIFT), BOOK_PAGES);
    const page = this.#owned(book.entries[pageIndex(address)], PAGE_WORDS);
    this.#books.set(address >>> BOOK_SHIFT, book);
    book.entries[pageIndex(address)] = page;
    page.entries[wordIndex(address)] = value;
  }

  /** The addresses at which the two hold different objects. */
  differencesFrom(other: Memory): number[] {
    const found: number[] = [];
    for (const key of new Set([...this.#books.keys(), ...other.#books.keys()])) {
      const [mine, theirs] = [this.#books.get(key), other.#books.get(key)];
      for (let page = 0; mine !== theirs && page < BOOK_PAGES; page++) {
        const [a, b] = [mine?.entries[page], theirs?.entries[page]];
        for (let word = 0; a !== b && word < PAGE_WORDS; word++)
          if (a?.entries[word] !== b?.entries[word])
            found.push(key * 2 ** BOOK_SHIFT + (page << PAGE_SHIFT) + 4 * word);
      }
    }
    return found;
  }

  #owned<Entry>(table: Table<Entry> | undefined, size: number): Table<Entry> {
    if (table?.owner === this.#owner) return table;
    return { owner: this.#owner, entries: table?.entries.slice() ?? new Array<undefined>(size).fill(undefined) };
  }
}
