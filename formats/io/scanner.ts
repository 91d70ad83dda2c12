import { Cursor } from "./cursor";
import { contentOf, type Bytes, type Source } from "./source";
import { GLUED_NUMBER, decodeText, notANumber, parseNumber, quoted, scaleDecimal } from "./text";

export interface Syntax {
  /** "#" runs to the end of the line; "/" stands for both comments of C++. */
  comment?: "#" | "/";
  /** Characters that are words by themselves. */
  punctuation?: string;
  /** A number needs no blank where it cannot go on, as for C's scanf: "1.5-2.5", "4vertices" or "vertices4". */
  glued?: boolean;
}

// What a byte can be. Those from SPACE on end a word.
const [LETTER, MAYBE_BLANK, SPACE, PUNCTUATION, COMMENT, STOP] = [0, 1, 2, 3, 4, 5];
const [LINE_FEED, CARRIAGE_RETURN, PLUS, MINUS, POINT, ZERO, BACKSLASH] = [10, 13, 43, 45, 46, 48, 92];
/** Enough for any number on the quick paths. */
const LOOKAHEAD = 64;
const MAX_WORD_BYTES = 65536;
/** No-break space, byte-order mark and zero-width space in UTF-8, which editors leave unseen in text. */
const BLANKS = ["\u00a0", "\ufeff", "\u200b"].map((blank) => Buffer.from(blank));

/** Reads words and numbers from text, and binary values wherever a format mixes them in. */
export class Scanner extends Cursor {
  private readonly kinds = new Uint8Array(256).fill(LETTER);
  private readonly glued: boolean;

  constructor(name: string, bytes: Bytes, syntax: Syntax = {}) {
    super(name, bytes);
    this.glued = syntax.glued ?? false;
    // 26 is the end-of-file mark of DOS.
    for (const code of [9, 10, 11, 12, 13, 26, 32]) this.kinds[code] = SPACE;
    for (const blank of BLANKS) this.kinds[blank[0]] = MAYBE_BLANK;
    for (const mark of syntax.punctuation ?? "") this.kinds[mark.charCodeAt(0)] = PUNCTUATION;
    if (syntax.comment) this.kinds[syntax.comment.charCodeAt(0)] = syntax.comment === "#" ? COMMENT : MAYBE_BLANK;
    this.kinds[0] = STOP;
  }

  static open(source: Source, syntax?: Syntax): Scanner {
    return new Scanner(source.name, contentOf(source), syntax);
  }

  /** Skips blanks and comments, and gives the next byte, or -1 at the end of the file. */
  peek(): number {
    const { buffer, kinds } = this;
    for (;;) {
      let at = this.at;
      while (kinds[buffer[at]] === SPACE) at++;
      this.at = at;
      if (this.end - at < LOOKAHEAD) {
        this.fill(LOOKAHEAD);
        if (this.at === this.end) return -1;
      }
      const kind = kinds[buffer[this.at]];
      if (kind === LETTER || (kind !== SPACE && !this.skipBlank())) return buffer[this.at];
    }
  }

  /** The length of the mark of an unusual blank or a C++ comment at `at`, or 0. */
  private blankLength(at: number): number {
    const { buffer } = this;
    if (buffer[at] === 47) return buffer[at + 1] === 47 || buffer[at + 1] === 42 ? 2 : 0;
    return BLANKS.find((blank) => blank.every((byte, n) => buffer[at + n] === byte))?.length ?? 0;
  }

  private skipBlank(): boolean {
    const kind = this.kinds[this.buffer[this.at]];
    const length = kind === MAYBE_BLANK ? this.blankLength(this.at) : 0;
    if (kind !== COMMENT && length === 0) return false;
    const mark = this.buffer.toString("latin1", this.at, this.at + length);
    this.at += length;
    if (kind === COMMENT || mark === "//") this.toLineEnd();
    else if (mark === "/*" && this.find("*/")) this.at += 2;
    return true;
  }

  private toLineEnd(): void {
    while (this.fill(1) && this.buffer[this.at] !== LINE_FEED && this.buffer[this.at] !== CARRIAGE_RETURN) this.at++;
  }

  /** Moves past the next line break and no further, since binary data may follow. */
  skipLine(): void {
    this.toLineEnd();
    this.fill(2);
    if (this.buffer[this.at] === CARRIAGE_RETURN) this.at++;
    if (this.buffer[this.at] === LINE_FEED) this.at++;
  }

  /** The rest of the line, trimmed. */
  line(): string {
    const start = this.position;
    this.toLineEnd();
    const length = this.position - start;
    if (length > MAX_WORD_BYTES) this.fail(`this line is longer than ${MAX_WORD_BYTES} bytes`, start);
    this.seek(start);
    const at = this.take(length);
    const text = decodeText(this.buffer.subarray(at, at + length));
    this.skipLine();
    return text.trim();
  }

  /** Whether only blanks or a comment remain on this line. */
  atLineEnd(): boolean {
    while (this.fill(3) || this.at < this.end) {
      const byte = this.buffer[this.at];
      if (byte === LINE_FEED || byte === CARRIAGE_RETURN) return true;
      if (this.kinds[byte] === SPACE) this.at++;
      else if (!this.skipBlank()) return false;
    }
    return true;
  }

  /** The next word, or "" at the end of the file. */
  word(): string {
    const length = this.skipWord();
    return decodeText(this.buffer.subarray(this.at - length, this.at));
  }

  /** Gives the length of the word that it passed. */
  skipWord(): number {
    if (this.peek() < 0) return 0;
    const { buffer, kinds } = this;
    let length = 1;
    while (kinds[buffer[this.at]] < SPACE && (this.fill(length + 3) || this.at + length < this.end)) {
      const kind = kinds[buffer[this.at + length]];
      if (kind >= SPACE || (kind === MAYBE_BLANK && this.blankLength(this.at + length) > 0)) break;
      if (++length > MAX_WORD_BYTES) this.fail(`a word is longer than ${MAX_WORD_BYTES} bytes`);
    }
    this.at += length;
    return length;
  }

  /** Passes a number without working it out, and stops short of a word that touches it. */
  skipNumber(): void {
    const length = this.skipWord();
    if (!this.glued || this.buffer[this.at - 1] <= ZERO + 9) return;
    const end = this.position;
    this.seek(end - length);
    if (this.gluedNumber() === null) this.seek(end);
  }

  peekWord(): string {
    const start = this.position;
    const word = this.word();
    this.seek(start);
    return word;
  }

  /** The text between the next character, such as a quotation mark, and its next copy or, `withinLine`, the line's end. */
  delimited({ escapes = false, withinLine = false } = {}): string {
    const mark = this.peek();
    const start = this.position;
    const next = () => (withinLine && this.remaining === 0 ? mark : this.buffer[this.take(1)]);
    const ends = (byte: number) => byte === mark || (withinLine && (byte === LINE_FEED || byte === CARRIAGE_RETURN));
    const bytes: number[] = [];
    next();
    for (let byte = next(); !ends(byte); byte = next()) {
      if (bytes.push(escapes && byte === BACKSLASH ? next() : byte) > MAX_WORD_BYTES) {
        this.fail("a quotation mark is never closed", start);
      }
    }
    return decodeText(Uint8Array.from(bytes));
  }

  /** Reads this word, in any letter case, if it comes next. */
  accept(wanted: string): boolean {
    this.peek();
    const start = this.position;
    const word = this.word().toLowerCase();
    const rest = word.startsWith(wanted.toLowerCase()) ? word.slice(wanted.length) : null;
    const found = rest === "" || (this.glued && /^\d+$/.test(rest ?? ""));
    this.seek(found ? start + wanted.length : start);
    return found;
  }

  /** Reads this word, in any letter case. */
  expect(wanted: string): void {
    if (wanted.length === 1 && this.peek() === wanted.charCodeAt(0)) return void this.at++;
    if (this.glued && this.accept(wanted)) return;
    const word = this.word();
    if (word === "") this.truncated();
    if (word.toLowerCase() !== wanted.toLowerCase()) this.fail(`expected ${wanted}, found ${quoted(word)}`);
  }

  /** Whether the next word is a number, or starts like one. */
  atNumber(): boolean {
    const first = this.peek();
    const byte = first === MINUS || first === POINT ? this.buffer[this.at + 1] : first;
    return (byte >= ZERO && byte <= ZERO + 9) || (first >= 0 && parseNumber(this.peekWord()) !== null);
  }

  integer(): number {
    const negative = this.peek() === MINUS;
    const { buffer } = this;
    const start = negative ? this.at + 1 : this.at;
    let at = start;
    let value = 0;
    for (let digit = buffer[at] - ZERO; digit >= 0 && digit <= 9; digit = buffer[++at] - ZERO) {
      value = value * 10 + digit;
    }
    if (at === start || at - start > 15 || this.kinds[buffer[at]] < SPACE) {
      const real = this.anyNumber();
      return Number.isInteger(real) ? real : this.fail(`expected a whole number, found ${real}`);
    }
    this.at = at;
    return negative ? 0 - value : value;
  }

  real(): number {
    const first = this.peek();
    const { buffer } = this;
    const start = first === MINUS || first === PLUS ? this.at + 1 : this.at;
    let at = start;
    let head = 0;
    let tail = 0;
    let tailDigits = 0;
    let point = -1;
    for (; ; at++) {
      const digit = buffer[at] - ZERO;
      if (digit < 0 || digit > 9) {
        if (buffer[at] !== POINT || point >= 0) break;
        point = at;
      } else if (head < 1e14) head = head * 10 + digit;
      else {
        tail = tail * 10 + digit;
        tailDigits++;
      }
    }
    if (at - start <= (point < 0 ? 0 : 1)) return this.anyNumber();
    let exponent = point < 0 ? 0 : point + 1 - at;
    const letter = buffer[at] | 32;
    if (letter === 101 || letter === 100) {
      const sign = buffer[++at];
      if (sign === MINUS || sign === PLUS) at++;
      const digitsStart = at;
      let power = 0;
      for (; buffer[at] >= ZERO && buffer[at] <= ZERO + 9; at++) power = power * 10 + buffer[at] - ZERO;
      if (at === digitsStart) return this.anyNumber();
      exponent += sign === MINUS ? -power : power;
    }
    const value = scaleDecimal(head, tail, tailDigits, exponent);
    const kind = this.kinds[buffer[at]];
    if (Number.isNaN(value) || kind < SPACE || kind > PUNCTUATION) return this.anyNumber();
    this.at = at;
    return first === MINUS ? -value : value;
  }

  private anyNumber(): number {
    const glued = this.glued ? this.gluedNumber() : null;
    if (glued !== null) return glued;
    let word = this.word();
    if (word === "") this.truncated();
    // Windows prints 1.#INF and -nan(ind), whose marks would end the word.
    const mark = String.fromCharCode(this.buffer[this.at]);
    if (mark === "#" && /^-?1\.$/.test(word)) word += String.fromCharCode(this.buffer[this.at++]) + this.word();
    return parseNumber(word) ?? this.fail(this.notANumber(word));
  }

  /** It looks no further than a number can reach, since a whole file may be one word of such numbers. */
  private gluedNumber(): number | null {
    const text = this.buffer.toString("latin1", this.at, Math.min(this.end, this.at + LOOKAHEAD));
    const number = GLUED_NUMBER.exec(text)?.[0];
    // 1.5-100 by itself is Fortran's 1.5e-100.
    if (!number || parseNumber(/^[\w.+-]*/.exec(text)?.[0] ?? "") !== null) return null;
    this.at += number.length;
    return parseNumber(number);
  }

  protected notANumber(word: string): string {
    return notANumber(word);
  }
}
