import type { NumberList } from "./foam-file";
import type { PatternMatcher } from "./patterns";
import { unresolved } from "./unresolved";

/** One long table may serve many patches, and is read again for each. */
const MAX_EVALUATED_TOKENS = 20_000_000;

/** Stands where code or an undefined variable would have put words. It matters only if a value needs it. */
export interface Unknown {
  cause: string;
}

/** A word, a mark, a string with its opening quote, or a long list of numbers. */
export type Token = string | NumberList | Unknown;
export type Entry = Token[] | Dictionary;

export const isUnknown = (token: Token): token is Unknown => typeof token !== "string" && "cause" in token;

export const unquoted = (word: string): string => (word.startsWith('"') ? word.slice(1) : word);

/** The entries between two braces, or those of a whole file, in the order of their first definition. */
export class Dictionary {
  private readonly entries = new Map<string, Entry>();
  /** The keys that were written in quotes, which makes them regular expressions. */
  private readonly patterns = new Set<string>();
  private patternsInOrder: string[] = [];
  /** Shared by all the dictionaries of a file. */
  private readonly evaluated: { tokens: number };
  readonly depth: number;
  /** Why some of its entries may be missing. */
  gap?: string;

  constructor(
    readonly name = "",
    readonly parent?: Dictionary,
  ) {
    this.depth = parent ? parent.depth + 1 : 1;
    this.evaluated = parent?.evaluated ?? { tokens: 0 };
  }

  [Symbol.iterator](): Iterator<[string, Entry]> {
    return this.entries.entries();
  }

  get(key: string): Entry | undefined {
    return this.entries.get(key);
  }

  has(key: string): boolean {
    return this.entries.has(key);
  }

  isPattern(key: string): boolean {
    return this.patterns.has(key);
  }

  set(key: string, entry: Entry, isPattern = false): void {
    if (isPattern && !this.entries.has(key)) {
      this.patterns.add(key);
      this.patternsInOrder.push(key);
    }
    this.entries.set(key, entry);
  }

  remove(keys: string[]): void {
    for (const key of keys) {
      this.entries.delete(key);
      this.patterns.delete(key);
    }
    this.patternsInOrder = [...this.patterns];
  }

  /** The entry of this very name, or else that of the last pattern that matches it. */
  match(name: string, matcher: PatternMatcher): Entry | undefined {
    if (this.entries.has(name)) return this.entries.get(name);
    const key = this.patternsInOrder.findLast((pattern) => matcher.matches(pattern, name));
    return key === undefined ? undefined : this.entries.get(key);
  }

  /** The tokens of an entry that a value depends on. */
  tokens(key: string): Token[] {
    const entry = this.entries.get(key);
    if (!Array.isArray(entry)) return unresolved(this.gap ?? `${key} is not given`);
    this.evaluated.tokens += entry.length;
    if (this.evaluated.tokens > MAX_EVALUATED_TOKENS)
      unresolved(`the file's conditions take over ${MAX_EVALUATED_TOKENS} words to evaluate`);
    const unknown = entry.find(isUnknown);
    return unknown ? unresolved(unknown.cause) : entry;
  }

  /** The first word of an entry that a value depends on, if the entry is there. */
  word(key: string): string | undefined {
    const [first] = this.entries.has(key) ? this.tokens(key) : [];
    return typeof first === "string" ? unquoted(first) : undefined;
  }
}

/** The words of an entry, without whatever else it holds. */
export const wordsOf = (entry: Entry | undefined): string[] =>
  Array.isArray(entry) ? entry.filter((token) => typeof token === "string").map(unquoted) : [];
