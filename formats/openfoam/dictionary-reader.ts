import { InputError } from "../../core/input-error";
import { parseNumber, quoted } from "../io/text";
import { Conditionals, isConditional } from "./conditionals";
import { CONSTRAINT_TYPES } from "./constraints";
import { Dictionary, unquoted, wordsOf, type Entry, type Token, type Unknown } from "./dictionary";
import { FoamFile, TUPLE_WIDTHS } from "./foam-file";
import type { Includes } from "./includes";
import { PatternMatcher } from "./patterns";
import { attempt, unresolved, Unresolved } from "./unresolved";
import { expandText, resolveVariable, undefinedVariable } from "./variables";

const MAX_DEPTH = 32;
const MAX_INCLUDES = 100;
/** Long lists of numbers do not count. Every copy that a variable makes does. */
const MAX_TOKENS = 2_000_000;
/** A copy of a dictionary counts for the words that would take as much memory. */
const TOKENS_PER_COPY = 16;
const [BRACE, HASH, DOLLAR] = ["{", "#", "$"].map((mark) => mark.charCodeAt(0));

/** What becomes of an entry whose key is already there. */
type InputMode = "merge" | "overwrite" | "protect";
const INPUT_MODES = new Map<string, InputMode>([
  ["merge", "merge"],
  ["overwrite", "overwrite"],
  ["protect", "protect"],
  ["default", "protect"],
  ["warn", "protect"],
  ["error", "protect"],
]);

/** Where entries are being read from, and into. */
interface Context {
  file: FoamFile;
  scope: Dictionary;
  /** Why they may not apply. */
  doubt?: Unknown;
}

const notRun = (directive: string): string =>
  /^#(calc|eval|code|\{)/.test(directive)
    ? `it needs ${directive}, and no code is run`
    : `the directive ${quoted(directive)} is not supported`;

const depthChange = (word: string): number =>
  word.length !== 1 ? 0 : "({[".includes(word) ? 1 : ")}]".includes(word) ? -1 : 0;

/** Reads the dictionaries of one file, with its variables and directives. It runs no code. */
export class DictionaryReader {
  readonly matcher = new PatternMatcher();
  /** Why entries may be missing, anywhere in the file. */
  readonly gaps = new Set<string>();
  private mode: InputMode = "merge";
  private includeCount = 0;
  private tokenCount = 0;

  constructor(private readonly includes: Includes) {}

  /** Reads to the mark `end`, or to the end of the file. */
  read(file: FoamFile, end = ""): Dictionary {
    return this.entries({ file, scope: new Dictionary() }, end);
  }

  private entries({ file, scope, doubt }: Context, end: string): Dictionary {
    const conditionals = new Conditionals(doubt);
    for (let key = file.token(); key !== end; key = file.token()) {
      const context = { file, scope, doubt: conditionals.doubt };
      this.count(file, 1);
      if (key === "") file.scanner.truncated();
      if (key === ";") continue;
      if (isConditional(key)) {
        conditionals.follow(file, key, (directive) => this.condition(context, directive));
        continue;
      }
      const failure = attempt(() => {
        if (key.startsWith("#")) this.directive(context, key);
        else if (key.startsWith("$")) this.substitute(context, key);
        else this.entry(context, key, this.mode);
      });
      if (failure instanceof Unresolved) this.gaps.add((scope.gap = failure.message));
    }
    return scope;
  }

  private count(file: FoamFile, tokens: number): void {
    this.tokenCount += tokens;
    if (this.tokenCount > MAX_TOKENS) file.scanner.fail(`its dictionaries have over ${MAX_TOKENS} words`);
  }

  private nested({ file, scope }: Context, name: string): Dictionary {
    if (scope.depth >= MAX_DEPTH) file.scanner.fail(`dictionaries nest over ${MAX_DEPTH} deep`);
    return new Dictionary(name, scope);
  }

  private body(context: Context, name: string): Entry {
    if (context.file.scanner.peek() !== BRACE) return this.value(context, ";");
    context.file.token();
    return this.entries({ ...context, scope: this.nested(context, name) }, "}");
  }

  private entry(context: Context, key: string, mode: InputMode): void {
    const [name, isPattern] = [unquoted(key), key.startsWith('"')];
    const entry = this.body(context, name);
    const { scope, doubt } = context;
    if (scope.has(name) && mode === "protect") return;
    const replaces = !scope.has(name) || (mode === "overwrite" && !doubt);
    if (entry instanceof Dictionary && replaces) scope.set(name, entry, isPattern);
    else this.merge(context, name, entry, isPattern);
  }

  /** Dictionaries are copied, so that a later change to one does not show in the other. */
  private merge(context: Context, name: string, entry: Entry, isPattern: boolean): void {
    const { file, scope, doubt } = context;
    if (Array.isArray(entry)) return scope.set(name, doubt ? [doubt] : entry, isPattern);
    const existing = scope.get(name);
    const target = existing instanceof Dictionary ? existing : this.nested(context, name);
    this.mergeAll({ file, scope: target, doubt }, entry);
    scope.set(name, target, isPattern);
  }

  private mergeAll(context: Context, source: Dictionary): void {
    context.scope.gap ??= source.gap;
    for (const [name, entry] of [...source]) {
      this.count(context.file, entry instanceof Dictionary ? TOKENS_PER_COPY : 1);
      this.merge(context, name, entry, source.isPattern(name));
    }
  }

  /** `$other;` brings in the entries of a dictionary, and `$name { ... }` takes its key from a variable. */
  private substitute(context: Context, word: string): void {
    const { file, scope } = context;
    const isKey = file.scanner.peek() === BRACE;
    const found = attempt(() => resolveVariable(word, scope, isKey ? undefined : this.matcher));
    if (isKey) {
      if (Array.isArray(found) && typeof found[0] === "string") return this.entry(context, found[0], this.mode);
      this.body(context, word);
      unresolved(undefinedVariable(word.slice(1)));
    }
    if (found instanceof Unresolved) throw found;
    if (found instanceof Dictionary) this.mergeAll(context, found);
    else if (found) unresolved(`${quoted(word)} is not a dictionary`);
    // OpenFOAM passes over an undefined name here, but a file that could not be read may have defined it.
    else if (this.gaps.size > 0) unresolved(undefinedVariable(word.slice(1)));
  }

  private directive(context: Context, name: string): void {
    const { file } = context;
    const mode = INPUT_MODES.get(name.slice(1));
    if (mode) return this.entry(context, file.token(), mode);
    switch (name) {
      case "#include":
      case "#includeIfPresent":
      case "#sinclude": {
        const included = this.include(context, name);
        if (included) this.entries({ ...context, file: included }, "");
        return;
      }
      case "#includeEtc":
      case "#sincludeEtc":
        return this.includeEtc(context, unquoted(file.token()));
      case "#inputMode": {
        const word = file.token();
        this.mode = word === "default" ? "merge" : (INPUT_MODES.get(word) ?? "merge");
        return;
      }
      case "#remove":
        return this.remove(context);
      case "#calcInclude":
      case "#codeInclude":
      case "#inputSyntax":
      case "#message":
        return void this.group(file);
      default:
        if (file.scanner.peek() === BRACE) this.group(file);
        else if (name !== "#{") file.scanner.skipLine();
        unresolved(notRun(name));
    }
  }

  /** The next word or, if that opens a bracket, all the words up to its match. */
  private group(file: FoamFile): string[] {
    const words = [];
    for (let depth = 0; words.length === 0 || depth > 0;) {
      const word = file.token();
      if (word === "") file.scanner.truncated();
      this.count(file, 1);
      depth += depthChange(word);
      words.push(word);
    }
    return words;
  }

  private include({ file, scope }: Context, directive: string): FoamFile | undefined {
    const path = unquoted(file.token());
    if (++this.includeCount > MAX_INCLUDES) file.scanner.fail(`it includes over ${MAX_INCLUDES} files`);
    const source = this.includes.find(file.source, path, (text) => expandText(text, scope));
    if (!source && directive === "#include") unresolved(`the included ${quoted(path)} is not among the files given`);
    return source && new FoamFile(source);
  }

  /** Of the files of an installation, fields include one: it gives each constrained patch the condition of its type. */
  private includeEtc(context: Context, path: string): void {
    if (path !== "caseDicts/setConstraintTypes")
      unresolved(`the included ${quoted(path)} is part of an OpenFOAM installation`);
    const conditions = new Dictionary();
    for (const type of CONSTRAINT_TYPES) {
      const condition = new Dictionary(type, conditions);
      condition.set("type", [type]);
      conditions.set(type, condition);
    }
    this.mergeAll(context, conditions);
  }

  private remove({ file, scope, doubt }: Context): void {
    for (const word of this.group(file)) {
      if (word === "(" || word === ")") continue;
      if (doubt) unresolved(doubt.cause);
      const name = unquoted(word);
      if (name.includes("/")) unresolved(`#remove ${quoted(name)} reaches into another dictionary`);
      const keys = [...scope].map(([key]) => key);
      this.count(file, keys.length);
      scope.remove(keys.filter((key) => key === name || (word !== name && this.matcher.matches(name, key))));
    }
  }

  /** `#ifeq` compares two words, and the other conditions run to the end of their line. */
  private condition(context: Context, directive: string): Token[] {
    const { file } = context;
    const tokens: Token[] = [];
    for (let count = 0; directive === "#ifeq" ? count < 2 : !file.scanner.atLineEnd(); count++) {
      for (const word of this.group(file)) this.append(context, word, tokens);
    }
    return tokens;
  }

  private value(context: Context, end: string): Token[] {
    const { file } = context;
    const tokens: Token[] = [];
    for (let [word, depth] = [file.token(), 0]; depth > 0 || word !== end; word = file.token()) {
      if (word === "") file.scanner.truncated();
      // An included value may bring its own semicolon.
      if (word !== ";" || depth > 0) this.append(context, word, tokens);
      depth += depthChange(word);
      if (depth < 0) file.scanner.fail(`a semicolon is missing before this ${word}`);
    }
    return tokens;
  }

  private append(context: Context, word: string, tokens: Token[]): void {
    const expanded = /^([$#]|List<)/.test(word) ? attempt(() => this.expand(context, word)) : [word];
    const added = expanded instanceof Unresolved ? [{ cause: expanded.message }] : expanded;
    this.count(context.file, added.length);
    for (const token of added) tokens.push(token);
  }

  /** The tokens that a variable, a directive or the type of a list stands for inside a value. */
  private expand(context: Context, word: string): Token[] {
    const { file, scope } = context;
    if (word.startsWith("List<")) return this.list(context, word);
    if (word.startsWith("$")) {
      const found = resolveVariable(word, scope) ?? unresolved(undefinedVariable(word.slice(1)));
      return Array.isArray(found) ? found : unresolved(`${quoted(word)} is a dictionary, not a value`);
    }
    if (/^#(include|includeIfPresent|sinclude)$/.test(word)) {
      return this.includedValue(context, word, (included) => this.value({ ...context, file: included }, ""));
    }
    if (word !== "#neg" || !(file.scanner.peek() === DOLLAR || file.scanner.atNumber())) unresolved(notRun(word));
    const operand = file.token();
    const number = parseNumber(wordsOf(operand.startsWith("$") ? this.expand(context, operand) : [operand]).join(" "));
    return number === null ? unresolved(`#neg ${quoted(operand)} is not a number`) : [String(0 - number)];
  }

  /** A fault in a file that holds one value spoils that value alone. */
  private includedValue(context: Context, directive: string, read: (included: FoamFile) => Token[]): Token[] {
    const { tokenCount } = this;
    try {
      const included = this.include(context, directive);
      return included ? read(included) : [];
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.tokenCount = tokenCount;
      return unresolved(`an included value cannot be read (${error.message})`);
    }
  }

  /** Lists of numbers take the quick path of the file, or of the file included in their place. */
  private list(context: Context, word: string): Token[] {
    const type = word.slice("List<".length, -1).toLowerCase();
    const width = TUPLE_WIDTHS.get(type);
    const { file } = context;
    if (width !== undefined && file.scanner.peek() === HASH && file.scanner.peekWord() === "#include")
      return this.includedValue(context, file.token(), (included) => [included.scalars(width)]);
    if ([HASH, DOLLAR].includes(file.scanner.peek())) return [];
    if (type === "label") file.labels();
    return width === undefined ? [] : [file.scalars(width)];
  }
}
