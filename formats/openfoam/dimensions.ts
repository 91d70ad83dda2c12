import { parseNumber } from "../io/text";

/** OpenFOAM's base units, in the order of a field's `dimensions`. */
const BASES = ["kg", "m", "s", "K", "kmol", "A", "cd"];
/** By the exponents of the first three, where the rest are 0. */
const NAMED = new Map(
  Object.entries({ "1,-1,-2": "Pa", "1,1,-2": "N", "1,2,-2": "J", "1,2,-3": "W", "1,-1,-1": "Pa·s" }),
);
const MAX_LENGTH = 24;

const raised = (base: string, power: number): string =>
  base +
  (Number.isInteger(power)
    ? power === 1
      ? ""
      : String(power).replace(/\d/g, (digit) => "⁰¹²³⁴⁵⁶⁷⁸⁹"[Number(digit)])
    : `^${power}`);

/** A field's unit from the words of its `dimensions`, such as "m²/s²". Undefined for a pure number. */
export function unitOf(words: string[]): string | undefined {
  const text = /^\[(.*)\]$/s.exec(words.join(" "))?.[1].trim() ?? "";
  const powers = text.split(/\s+/).map((word) => parseNumber(word) ?? NaN);
  if (![5, 7].includes(powers.length) || !powers.every(Number.isFinite))
    return text && text.length <= MAX_LENGTH ? text : undefined;
  const named = powers.slice(3).every((power) => power === 0) && NAMED.get(powers.slice(0, 3).join());
  if (named) return named;
  const [above, below] = [1, -1].map((sign) =>
    powers.flatMap((power, n) => (sign * power > 0 ? [raised(BASES[n], sign * power)] : [])),
  );
  if (below.length === 0) return above.join("·") || undefined;
  return `${above.join("·") || "1"}/${below.length > 1 ? `(${below.join("·")})` : below[0]}`;
}
