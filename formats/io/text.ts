/** The one place that turns bytes into text and text into numbers. */

/** UTF-16 shows by its byte-order mark or, without one, by the zero beside each of its first letters. */
export function wideEncodingOf(bytes: Uint8Array): "utf-16le" | "utf-16be" | null {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  const start = bytes.subarray(0, 8);
  const lettersAt = (parity: number) => start.every((byte, n) => (n % 2 === parity ? byte >= 9 : byte === 0));
  if (start.length < 8) return null;
  if (lettersAt(0)) return "utf-16le";
  return lettersAt(1) ? "utf-16be" : null;
}

const strictUtf8 = new TextDecoder("utf-8", { fatal: true });

/** UTF-8 or UTF-16, without its byte-order mark. Bytes that are not UTF-8 are taken as Windows-1252. */
export function decodeText(bytes: Uint8Array): string {
  const wide = wideEncodingOf(bytes);
  if (wide) return new TextDecoder(wide).decode(bytes);
  try {
    return strictUtf8.decode(bytes);
  } catch {
    return new TextDecoder("windows-1252").decode(bytes);
  }
}

// Fortran writes 1.5D+03, and drops the letter from an exponent of three digits: 1.5-100.
const DECIMAL = /^([+-]?(?:\d+(?:\.\d*)?|\.\d+))(?:[edq]([+-]?\d+)|(?<=\.\d+)([+-]\d{3}))?$/i;
const NOT_A_NUMBER = /^[+-]?(?:nan[qs]?(?:\(\w*\))?|1\.#(?:ind|[qs]nan)\d*)$/i;
const INFINITE = /^[+-]?(?:inf(?:inity)?|1\.#inf\d*)$/i;

/** A number as C, Fortran or a word processor writes it, NaN and infinities included. Null for any other text. */
export function parseNumber(text: string): number | null {
  const word = text.trim().replaceAll("\u2212", "-");
  const match = DECIMAL.exec(word);
  if (match) return Number(`${match[1]}e${match[2] ?? match[3] ?? 0}`);
  if (NOT_A_NUMBER.test(word)) return NaN;
  if (INFINITE.test(word)) return word.startsWith("-") ? -Infinity : Infinity;
  return null;
}

/** A number that touches the sign of the next one, as in Fortran's full columns, or a whole number that touches a word. */
export const GLUED_NUMBER = /^[+-]?(?:(?:\d+(?:\.\d*)?|\.\d+)(?:[ed][+-]?\d+)?(?=[+-]\.?\d)|\d+(?=[a-z]{3}))/i;

/** A piece of a file, made fit for a message. */
export const quoted = (text: string): string =>
  `"${text.slice(0, 40).replace(/\p{C}/gu, "?")}${text.length > 40 ? "…" : ""}"`;

/** Why a word is not a number, with the fix when it is a known one. */
export function notANumber(word: string): string {
  const hint = /^[+-]?\d*,\d/.test(word) ? "; write decimals with a point, and separate numbers with spaces" : "";
  return `expected a number, found ${quoted(word)}${hint}`;
}

const POWERS = Float64Array.from({ length: 23 }, (_, n) => Number(`1e${n}`));

/** What rounding took from the product a·b (Dekker's method). */
function productError(a: number, b: number): number {
  const [aSplit, bSplit] = [134217729 * a, 134217729 * b];
  const aHigh = aSplit - (aSplit - a);
  const bHigh = bSplit - (bSplit - b);
  return aHigh * bHigh - a * b + aHigh * (b - bHigh) + (a - aHigh) * bHigh + (a - aHigh) * (b - bHigh);
}

/**
 * The float64 nearest to (head·10^tailDigits + tail)·10^exponent, where head has at most 15 digits. NaN when this quick
 * way cannot be sure. It spares making a string of each 17-digit number.
 */
export function scaleDecimal(head: number, tail: number, tailDigits: number, exponent: number): number {
  if (exponent < -22 || exponent > 22) return NaN;
  if (tailDigits === 0) return exponent < 0 ? head / POWERS[-exponent] : head * POWERS[exponent];
  if (tailDigits > 7 || exponent > 0) return NaN;
  const power = POWERS[-exponent];
  const high = head * POWERS[tailDigits];
  const low = productError(head, POWERS[tailDigits]) + tail;
  const quotient = high / power;
  const correction = (high - quotient * power - productError(quotient, power) + low) / power;
  const result = quotient + correction * (1 + 1e-10);
  return result === quotient + correction * (1 - 1e-10) ? result : NaN;
}
