import { counted } from "../../core/wording";
import { parseNumber, quoted } from "../io/text";
import { unquoted, wordsOf, type Token } from "./dictionary";
import type { NumberList } from "./foam-file";
import { unitFactor } from "./units";
import { unresolved } from "./unresolved";

/** A unit may come before the numbers or after them. */
function splitUnit(tokens: Token[]): [rest: Token[], factor: number] {
  const [open, close] = [tokens.indexOf("["), tokens.indexOf("]")];
  if (open < 0 || close < open) return [tokens, 1];
  return [tokens.toSpliced(open, close - open + 1), unitFactor(wordsOf(tokens.slice(open + 1, close)).join(" "))];
}

/** All the numbers, whatever round brackets group them. */
function numbersOf(tokens: Token[]): number[] {
  return tokens
    .filter((token) => token !== "(" && token !== ")")
    .map((token) => {
      if (typeof token !== "string") return unresolved("a list stands where a number should");
      return parseNumber(token) ?? unresolved(`${quoted(unquoted(token))} is not a number`);
    });
}

/** One scalar, vector or tensor, in OpenFOAM's own units. */
export function tupleOf(tokens: Token[], components: number): number[] {
  const [rest, factor] = splitUnit(tokens);
  const numbers = numbersOf(rest);
  if (numbers.length !== components)
    unresolved(`a value has ${counted(numbers.length, "number")} in place of ${components}`);
  return numbers.map((number) => number * factor);
}

/** The tokens of each item of `(a b c)` or `3(a b c)`. */
export function itemsOf(tokens: Token[]): Token[][] {
  const first = tokens.indexOf("(");
  if (first < 0 || first > 1 || tokens.at(-1) !== ")") unresolved("a list is not in round brackets");
  const items: Token[][] = [];
  let depth = 0;
  for (const token of tokens.slice(first + 1, -1)) {
    if (depth === 0) items.push([]);
    items[items.length - 1].push(token);
    depth += token === "(" || token === "[" ? 1 : token === ")" || token === "]" ? -1 : 0;
    if (depth < 0) unresolved("a list is followed by another");
  }
  const [stated = items.length] = numbersOf(tokens.slice(0, first));
  if (stated !== items.length) unresolved(`a list announces ${stated} items, but has ${items.length}`);
  return items;
}

export const uniformList = (tuple: number[]): NumberList => ({
  count: 1,
  values: Float64Array.from(tuple),
  uniform: true,
});

function listOf(tokens: Token[], components: number): NumberList {
  const [first] = tokens;
  if (tokens.length === 1 && typeof first === "object" && "values" in first) {
    const fits = first.values.length === (first.uniform ? 1 : first.count) * components;
    return fits ? first : unresolved("a list is not of the field's type");
  }
  if (tokens[1] === "{" && tokens.at(-1) === "}") return uniformList(tupleOf(tokens.slice(2, -1), components));
  const items = tokens.length === 1 && first === "0" ? [] : itemsOf(tokens);
  const values = Float64Array.from(items.flatMap((item) => tupleOf(item, components)));
  return { count: items.length, values, uniform: false };
}

/** `uniform` and a value, or `nonuniform` and a list. Old versions leave out `uniform`. */
export function valuesOf(tokens: Token[], components: number): NumberList {
  if (tokens[0] !== "nonuniform")
    return uniformList(tupleOf(tokens[0] === "uniform" ? tokens.slice(1) : tokens, components));
  const [rest, factor] = splitUnit(tokens.slice(1));
  const list = listOf(rest, components);
  return factor === 1 ? list : { ...list, values: list.values.map((value) => value * factor) };
}

/** A value for each of `count` items. A list that has them already is not copied. */
export function expanded({ values, uniform }: NumberList, count: number): Float64Array {
  if (!uniform) return values;
  const all = new Float64Array(count * values.length);
  for (let at = 0; at < all.length; at++) all[at] = values[at % values.length];
  return all;
}
