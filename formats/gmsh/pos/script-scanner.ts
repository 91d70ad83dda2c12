import type { GrowableArray } from "../../../core/growable-array";
import { Scanner } from "../../io/scanner";
import type { Bytes } from "../../io/source";
import { quoted } from "../../io/text";

export const NEEDS_SCRIPT = "needs a script, and none is run; open the file in Gmsh and export its views";

/** Reads the words, strings and lists of numbers of Gmsh's script language. */
export class ScriptScanner extends Scanner {
  constructor(name: string, bytes: Bytes) {
    super(name, bytes, { comment: "/", punctuation: `(){}[],;="'` });
  }

  isAt(mark: string): boolean {
    return this.peek() === mark.charCodeAt(0);
  }

  atString(): boolean {
    return this.isAt('"') || this.isAt("'");
  }

  /** Passes this mark if it comes next. */
  skip(mark: string): boolean {
    const found = this.isAt(mark);
    if (found) this.take(1);
    return found;
  }

  /** The next word. A string counts as one, and gives only its opening mark. */
  token(): string {
    if (!this.atString()) return this.word();
    const mark = this.word();
    if (this.find(mark)) this.take(1);
    return mark;
  }

  /** Moves to the next such mark outside strings and comments. */
  skipTo(mark: string): void {
    while (!this.isAt(mark)) if (this.token() === "") this.truncated();
  }

  /** Adds a list between these two brackets to `target`, and gives its length. */
  numbers(brackets: string, target: GrowableArray<Float64Array>): number {
    const before = target.length;
    this.expect(brackets[0]);
    do target.push(this.signed());
    while (this.skip(","));
    if (this.skip(brackets[1])) return target.length - before;
    const word = this.word();
    if (word === "") this.truncated();
    if (/^[-+*/^]/.test(word) && word.length < 2) this.fail(`a formula ${NEEDS_SCRIPT}`);
    return this.fail(`expected a comma or ${brackets[1]}, found ${quoted(word)}`);
  }

  /** A sign is an operator here, so a blank may follow it. */
  private signed(): number {
    const isApart = (this.isAt("-") || this.isAt("+")) && this.buffer[this.at + 1] <= 32;
    return isApart && this.word() === "-" ? -this.real() : this.real();
  }

  protected override notANumber(word: string): string {
    return /^[a-z_(]|[-+*/^]/i.test(word)
      ? `${quoted(word)} is no plain number: it ${NEEDS_SCRIPT}`
      : super.notANumber(word);
  }
}
