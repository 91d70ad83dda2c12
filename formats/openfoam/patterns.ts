import { RE2JS, RE2JSException } from "re2js";
import { quoted } from "../io/text";
import { unresolved } from "./unresolved";

/** A step is one character of a name against one of a pattern, with the pattern's counted repeats written out. */
const MAX_STEPS = 200_000_000;
const STEPS_TO_COMPILE_A_CHARACTER = 1000;
/** RE2 refuses repeats that multiply to more. */
const MAX_REPEATS = 1000;
/** The prefix by which openfoam.com inverts a pattern. */
const NEGATION = "(?!)";

/** An upper bound, known before any time is spent on compiling. */
function sizeOf(pattern: string): number {
  let repeats = 1;
  for (const [, least, most] of pattern.matchAll(/\{(\d+)(?:,(\d*))?\}/g))
    repeats *= Math.max(Number(most || least), 1);
  return (pattern.length + 1) * Math.min(repeats, MAX_REPEATS);
}

function compile(pattern: string): RE2JS | null {
  try {
    return RE2JS.compile(pattern.startsWith(NEGATION) ? pattern.slice(NEGATION.length) : pattern);
  } catch (error) {
    if (error instanceof RE2JSException) return null;
    throw error;
  }
}

/** Matches the regular expressions of one file. Each match takes linear time, and all of them share one budget. */
export class PatternMatcher {
  private readonly compiled = new Map<string, { expression: RE2JS | null; size: number }>();
  private steps = 0;

  /** Whether the whole name matches. Unresolved when that cannot be told. */
  matches(pattern: string, name: string): boolean {
    let known = this.compiled.get(pattern);
    if (!known) {
      const size = sizeOf(pattern);
      this.steps += size * STEPS_TO_COMPILE_A_CHARACTER;
      known = { expression: this.steps > MAX_STEPS ? null : compile(pattern), size };
      this.compiled.set(pattern, known);
    }
    this.steps += known.size * (name.length + 1);
    if (this.steps > MAX_STEPS) unresolved(`the file's patterns take over ${MAX_STEPS} steps to match`);
    if (!known.expression) unresolved(`the pattern ${quoted(pattern)} is invalid, or needs backtracking`);
    return known.expression.testExact(name) !== pattern.startsWith(NEGATION);
  }
}
