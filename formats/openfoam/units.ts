import { parseNumber, quoted } from "../io/text";
import { unresolved } from "./unresolved";

/** What one of each is in OpenFOAM's own units: SI, but with the kilomole. */
const FACTORS = new Map([
  ...["kg", "m", "s", "K", "kmol", "A", "Cd", "Hz", "N", "Pa", "J", "W", "rad"].map((name) => [name, 1] as const),
  ...Object.entries({ um: 1e-6, mm: 1e-3, cm: 1e-2, km: 1e3, l: 1e-3, ml: 1e-6, g: 1e-3, mol: 1e-3, "%": 0.01 }),
  ...Object.entries({ us: 1e-6, ms: 1e-3, min: 60, hr: 3600, deg: Math.PI / 180, rot: 2 * Math.PI, rpm: Math.PI / 30 }),
  ...Object.entries({ kPa: 1e3, MPa: 1e6, bar: 1e5, atm: 101325, cal: 4.184, kcal: 4184, cSt: 1e-6, cP: 1e-3 }),
]);
const MAX_LENGTH = 200;

/** The factor of what stands between square brackets, such as `km/hr` or `kg m^-3`. */
export function unitFactor(text: string): number {
  const fail = () => unresolved(`the unit ${quoted(`[${text}]`)} is not known`);
  if (text.length > MAX_LENGTH) fail();
  const words = text.match(/[*/^()]|[^\s*/^()]+/g) ?? [];
  // Plain exponents of the base units, as in [0 1 -1 0 0 0 0].
  if ([0, 5, 7].includes(words.length) && words.every((word) => parseNumber(word) !== null)) return 1;
  let at = 0;
  const power = (): number => {
    const word = words[at++];
    const base = word === "(" ? product() : word === "1" ? 1 : (FACTORS.get(word) ?? fail());
    if (word === "(" && words[at++] !== ")") fail();
    if (words[at] !== "^") return base;
    at += 2;
    return base ** (parseNumber(words[at - 1] ?? "") ?? fail());
  };
  const product = (): number => {
    let factor = power();
    while (at < words.length && words[at] !== ")") {
      const operator = "*/".includes(words[at]) ? words[at++] : "*";
      factor = operator === "/" ? factor / power() : factor * power();
    }
    return factor;
  };
  const factor = product();
  return at === words.length ? factor : fail();
}
