/** Function1 is OpenFOAM's name for a value that depends on time, such as the `uniformValue` of a patch. */
import { parseNumber, quoted } from "../io/text";
import { Dictionary, type Token } from "./dictionary";
import { unresolved } from "./unresolved";
import { itemsOf, tupleOf } from "./values";

interface Definition {
  /** What follows the type's name, as in `table ((0 1) (1 2))`. */
  inline: Token[];
  settings: Dictionary;
  components: number;
}

const scalarOf = (settings: Dictionary, key: string, otherwise?: number): number =>
  otherwise !== undefined && !settings.has(key) ? otherwise : tupleOf(settings.tokens(key), 1)[0];

function table({ inline, settings, components }: Definition, time: number): number[] {
  if (inline.length === 0 && settings.has("file")) unresolved("its table is in a file of its own, which is not read");
  const units = settings.has("units") ? itemsOf(settings.tokens("units")) : [];
  const [timeUnit = 1, valueUnit = 1] = units.map((unit) => tupleOf(["1", ...unit], 1)[0]);
  const rows = itemsOf(inline.length > 0 ? inline : settings.tokens("values")).map((row) =>
    tupleOf(row, 1 + components).map((number, column) => number * (column === 0 ? timeUnit : valueUnit)),
  );
  if (rows.length === 0 || rows.some((row, n) => n > 0 && !(row[0] > rows[n - 1][0])))
    unresolved("the times of its table do not rise");
  const [first, last] = [rows[0][0], rows[rows.length - 1][0]];
  const [bounds = "clamp", scheme = "linear"] = ["outOfBounds", "interpolationScheme"].map((key) => settings.word(key));
  if (scheme !== "linear" && scheme !== "step") unresolved(`the interpolation ${quoted(scheme)} is not supported`);
  let at = time;
  if (time < first || time > last) {
    if (bounds === "repeat" && last > first) at -= Math.floor((time - first) / (last - first)) * (last - first);
    else if (!["clamp", "warn", "repeat"].includes(bounds)) unresolved("the time is outside its table");
  }
  const next = rows.findIndex((row) => row[0] > at);
  if (next <= 0) return rows[next === 0 ? 0 : rows.length - 1].slice(1);
  const [before, after] = [rows[next - 1], rows[next]];
  const fraction = scheme === "step" ? 0 : (at - before[0]) / (after[0] - before[0]);
  return before.map((value, n) => value + fraction * (after[n] - value)).slice(1);
}

/** Terms are pairs of a coefficient and an exponent or, in newer versions from openfoam.org, coefficients by rising power. */
function polynomial({ inline, settings, components }: Definition, time: number): number[] {
  if (settings.has("units")) unresolved("the units of a polynomial are not supported");
  const sum = new Array<number>(components).fill(0);
  itemsOf(inline.length > 0 ? inline : settings.tokens("coeffs")).forEach((term, power) => {
    const isPair = term[0] === "(" && (components === 1 || term[1] === "(");
    const numbers = tupleOf(term, isPair ? 2 * components : components);
    for (let c = 0; c < components; c++) sum[c] += numbers[c] * time ** (isPair ? numbers[components + c] : power);
  });
  return sum;
}

/** openfoam.com has a scalar amplitude times a `scale` of the field's type; openfoam.org has the amplitude alone. */
function sine({ settings, components }: Definition, time: number): number[] {
  const constant = (key: string) => valueAtTime(settings, key, 1, null)[0];
  const frequency = settings.has("period") ? 1 / constant("period") : constant("frequency");
  const start = scalarOf(settings, settings.has("start") ? "start" : "t0", 0);
  const hasScale = settings.has("scale");
  const factor = hasScale && settings.has("amplitude") ? valueAtTime(settings, "amplitude", 1, time)[0] : 1;
  const amplitude = valueAtTime(settings, hasScale ? "scale" : "amplitude", components, time);
  const wave = factor * Math.sin(2 * Math.PI * frequency * (time - start));
  return valueAtTime(settings, "level", components, time).map((level, c) => level + wave * amplitude[c]);
}

function scale({ settings, components }: Definition, time: number): number[] {
  if (settings.has("xScale")) unresolved("xScale is not supported");
  const [factor] = valueAtTime(settings, "scale", 1, time);
  return valueAtTime(settings, "value", components, time).map((value) => factor * value);
}

function linearRamp({ settings, components }: Definition, time: number): number[] {
  if (components !== 1) unresolved("a ramp is a scalar");
  const fraction = (time - scalarOf(settings, "start", 0)) / scalarOf(settings, "duration");
  return [Math.min(Math.max(fraction, 0), 1)];
}

const FUNCTIONS = new Map(Object.entries({ table, polynomial, sine, scale, linearRamp }));
/** The keys under which one function holds another. */
const ARGUMENTS = ["amplitude", "level", "scale", "value"];

/** The value of the function that `key` defines in `owner`. Without a time, only a constant has one. */
export function valueAtTime(owner: Dictionary, key: string, components: number, time: number | null): number[] {
  const entry = owner.get(key);
  const [type, ...inline] = entry instanceof Dictionary ? [entry.word("type") ?? ""] : owner.tokens(key);
  if (typeof type !== "string" || type === "(" || type === "[" || parseNumber(type) !== null)
    return tupleOf(owner.tokens(key), components);
  const own = entry instanceof Dictionary ? entry : owner.get(`${key}Coeffs`);
  const settings = own instanceof Dictionary ? own : owner;
  if (type === "zero" || type === "one") return new Array<number>(components).fill(type === "one" ? 1 : 0);
  if (type === "constant" || type === "uniform")
    return tupleOf(inline.length > 0 ? inline : settings.tokens("value"), components);
  const evaluate = FUNCTIONS.get(type) ?? unresolved(`the function ${quoted(type)} is not evaluated`);
  if (time === null) unresolved(`${key} changes with time`);
  // Such a function takes its arguments from the dictionary that it stands in, so it could find itself among them.
  if (settings === owner && ARGUMENTS.includes(key) && (type === "scale" || type === "sine"))
    unresolved(`${key} has no dictionary of its own`);
  // Older versions repeat the entry inside its own dictionary.
  const repeated =
    (type === "table" || type === "polynomial") && inline.length === 0 && settings.has(key)
      ? settings.tokens(key).slice(1)
      : inline;
  return evaluate({ inline: repeated, settings, components }, time);
}
