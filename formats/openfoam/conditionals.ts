import { parseNumber, quoted } from "../io/text";
import { isUnknown, unquoted, type Token, type Unknown } from "./dictionary";
import type { FoamFile } from "./foam-file";

const SWITCHES = new Map([
  ...["true", "yes", "on", "y", "t", "any"].map((word) => [word, true] as const),
  ...["false", "no", "off", "n", "f", "none"].map((word) => [word, false] as const),
]);

export const isConditional = (word: string): boolean => /^#(if|ifeq|elif|else|endif)$/.test(word);

function outcomeOf(directive: string, tokens: Token[]): boolean | Unknown {
  const unknown = tokens.find(isUnknown);
  if (unknown) return unknown;
  const words = tokens.filter((token) => typeof token === "string").map(unquoted);
  const [first, second] = words.map((word) => parseNumber(word) ?? word);
  if (directive === "#ifeq" && words.length === 2) return first === second;
  const truth = typeof first === "number" ? Math.abs(first) > 0.5 : SWITCHES.get(first);
  const isPlain = directive !== "#ifeq" && words.length === 1 && truth !== undefined;
  return isPlain ? truth : { cause: `${directive} ${quoted(words.join(" "))} cannot be decided` };
}

/** Passes over a branch, and gives the directive that ends it. */
function skipBranch(file: FoamFile): string {
  for (let depth = 0; ;) {
    const word = file.token();
    if (word === "") file.scanner.truncated();
    if (word === "#if" || word === "#ifeq") depth++;
    else if (depth === 0 && isConditional(word)) return word;
    else if (word === "#endif") depth--;
  }
}

/** The open `#if` blocks of one dictionary. Where a condition cannot be decided, its branches are all read, in doubt. */
export class Conditionals {
  private readonly open: { taken: boolean; doubt?: Unknown }[] = [];

  constructor(private readonly outerDoubt?: Unknown) {}

  /** Why the entries that come next may not apply. */
  get doubt(): Unknown | undefined {
    return this.open.at(-1)?.doubt ?? this.outerDoubt;
  }

  /** Leaves the file at the next entry to read. `readCondition` gives the expanded words after a directive. */
  follow(file: FoamFile, first: string, readCondition: (directive: string) => Token[]): void {
    if (first === "#if" || first === "#ifeq") this.open.push({ taken: false, doubt: this.doubt });
    const block = this.open.at(-1);
    if (!block) return;
    for (let directive = first; directive !== "#endif"; directive = skipBranch(file)) {
      if (block.taken) continue;
      const outcome = directive === "#else" || outcomeOf(directive, readCondition(directive));
      if (typeof outcome === "boolean") block.taken = outcome;
      else block.doubt = outcome;
      if (outcome) return;
    }
    this.open.pop();
  }
}
