import { Scanner, type Syntax } from "../io/scanner";
import { contentOf, type Source } from "../io/source";
import { parseNumber } from "../io/text";

/** Longer than any number, or keyword with a count. */
const LOOKAHEAD = 96;
/** A number that runs on into the sign of the next, as in Fortran's full columns, or into a word. */
const GLUED = /^[+-]?(?:\d+\.?\d*|\.\d+)(?:[ed][+-]?\d+)?(?=[+-]\.?\d|[a-z_]{3})/i;

/** VTK reads numbers from C++ streams, where one ends at the first character that cannot go on it, blank or not. */
export class VtkScanner extends Scanner {
  static override open(source: Source, syntax?: Syntax): VtkScanner {
    return new VtkScanner(source.name, contentOf(source), syntax);
  }

  /** The text after any blanks, without moving. It may be binary data. */
  upcoming(): string {
    const start = this.position;
    const length = this.peek() < 0 ? 0 : Math.min(LOOKAHEAD, this.remaining);
    const at = this.take(length);
    const text = this.buffer.toString("latin1", at, at + length);
    this.seek(start);
    return text;
  }

  /** Numbers that are off the quick paths are read through this. */
  override word(): string {
    const text = this.upcoming();
    const glued = GLUED.exec(text)?.[0];
    if (glued === undefined || parseNumber(text.split(/[\s<]/, 1)[0]) !== null) return super.word();
    this.peek();
    this.take(glued.length);
    return glued;
  }

  /** A word that may start with digits, such as the name of an array. */
  wholeWord(): string {
    return super.word();
  }
}
