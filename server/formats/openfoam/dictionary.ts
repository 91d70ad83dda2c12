import { InputError } from "../../../core/input-error";
import { parseNumber } from "../io/text";
import type { Upload } from "../upload/upload";
import { FoamFile, type NumberList } from "./foam-file";

/** The words of an entry, with its long lists of numbers read as such. */
export type Tokens = (string | NumberList)[];
export type Dictionary = Map<string, Tokens | Dictionary>;

/** The size of the bracketed tuple of each type; a scalar has no brackets. */
export const TUPLE_WIDTHS = new Map(
  Object.entries({ scalar: 0, sphericaltensor: 1, vector: 3, symmtensor: 6, tensor: 9 }),
);

const MAX_DEPTH = 32;
const MAX_INCLUDES = 100;
/** Long lists of numbers do not count. */
const MAX_TOKENS = 2_000_000;

/** Reads dictionaries, following #include within the upload and $name to earlier entries. It runs no code. */
export class DictionaryReader {
  private includes = 0;
  private tokens = 0;

  constructor(private readonly upload: Upload) {}

  /** Reads to the closing brace or bracket, or to the end of the file. `scopes` starts with the dictionary to fill. */
  read(file: FoamFile, scopes: Dictionary[] = [new Map()], end = ""): Dictionary {
    const [entries] = scopes;
    const { scanner } = file;
    if (scopes.length > MAX_DEPTH) scanner.fail(`dictionaries nest over ${MAX_DEPTH} deep`);
    for (let key = file.token(); key !== end; key = file.token()) {
      this.count(file, 1);
      if (key === "") scanner.truncated();
      else if (key === ";") continue;
      else if (key.startsWith("#")) this.directive(file, key, scopes);
      else if (scanner.peek() === "{".charCodeAt(0)) {
        scanner.word();
        entries.set(key, this.read(file, [new Map(), ...scopes], "}"));
      } else {
        const [copied, tokens] = [lookUp(key, scopes), this.value(file, scopes)];
        if (!(copied instanceof Map)) entries.set(key, tokens);
        else for (const [name, value] of [...copied]) entries.set(name, value);
        if (copied instanceof Map) this.count(file, copied.size);
      }
    }
    return entries;
  }

  private count(file: FoamFile, tokens: number): void {
    this.tokens += tokens;
    if (this.tokens > MAX_TOKENS) file.scanner.fail(`its dictionaries have over ${MAX_TOKENS} words`);
  }

  private directive(file: FoamFile, name: string, scopes: Dictionary[]): void {
    if (!/^#(include|includeIfPresent|sinclude)$/.test(name)) return file.scanner.skipLine();
    const path = file.token().replace(/^"/, "");
    if (++this.includes > MAX_INCLUDES) file.scanner.fail(`it includes over ${MAX_INCLUDES} files`);
    let included;
    try {
      included = this.upload.follow(file.source, path);
    } catch (error) {
      // What it would define then stays unknown, which matters only if a value needs it.
      if (error instanceof InputError) return;
      throw error;
    }
    this.read(new FoamFile(included), scopes);
  }

  private value(file: FoamFile, scopes: Dictionary[]): Tokens {
    const { scanner } = file;
    const tokens: Tokens = [];
    for (let [word, depth] = [file.token(), 0]; depth > 0 || word !== ";"; word = file.token()) {
      if (word === "") scanner.truncated();
      if (word === "#" && scanner.peek() === "{".charCodeAt(0) && scanner.find("#}")) scanner.take(2);
      if (word === "$" && scanner.peek() === "{".charCodeAt(0)) word += [file.token(), file.token(), file.token()][1];
      const type = /^List<(\w+)>$/.exec(word)?.[1].toLowerCase() ?? "";
      const [width, known] = [TUPLE_WIDTHS.get(type), lookUp(word, scopes)];
      const added = Array.isArray(known) ? known : [width === undefined ? word : file.scalars(width)];
      if (type === "label") file.labels();
      this.count(file, added.length);
      for (const token of added) tokens.push(token);
      if (word.length === 1) depth += "({[".includes(word) ? 1 : ")}]".includes(word) ? -1 : 0;
      if (depth < 0) scanner.fail(`a semicolon is missing before this ${word}`);
    }
    return tokens;
  }
}

function lookUp(word: string, scopes: Dictionary[]): Tokens | Dictionary | undefined {
  if (!word.startsWith("$")) return undefined;
  const name = word.replace(/^\$[:!/.]*/, "");
  return scopes.find((scope) => scope.has(name))?.get(name);
}

export const wordsOf = (entry: Tokens | Dictionary | undefined): string[] =>
  Array.isArray(entry) ? entry.filter((token) => typeof token === "string") : [];

/** "uniform 1", "uniform (1 0 0)" or "nonuniform" and a list. Null for anything else, such as code. */
export function valuesOf(entry: Tokens | Dictionary | undefined, components: number): NumberList | null {
  if (!Array.isArray(entry)) return null;
  const list = entry.find((token) => typeof token !== "string");
  if (list) return list.values.length === (list.uniform ? 1 : list.count) * components ? list : null;
  const [kind, ...words] = wordsOf(entry);
  const numbers = words.filter((word) => word !== "(" && word !== ")").map(parseNumber);
  if (kind === "nonuniform" && numbers.length === 1 && numbers[0] === 0)
    return { count: 0, values: new Float64Array(), uniform: false };
  if (kind !== "uniform" || numbers.length !== components || numbers.includes(null)) return null;
  return { count: 1, values: Float64Array.from(numbers as number[]), uniform: true };
}
