import { quoted } from "../io/text";
import { Dictionary, unquoted, type Entry } from "./dictionary";
import type { PatternMatcher } from "./patterns";
import { unresolved } from "./unresolved";

/** Longer names and texts are taken as undefined, which bounds the work of one look-up. */
const MAX_LENGTH = 1024;
const MAX_PARTS = 64;

/** A dictionary and those around it, from the inside out. */
function scopesAround(scope: Dictionary): Dictionary[] {
  const scopes = [scope];
  for (let outer = scope.parent; outer; outer = outer.parent) scopes.push(outer);
  return scopes;
}

/**
 * The entry that `$name` means in `scope`, in the syntax of either line of OpenFOAM: `a.b`, `:a.b`, `^a` and `..a`, or
 * `a/b`, `/a/b`, `!a/b` and `../a`. With a matcher, keys that are patterns count too.
 */
export function lookUp(name: string, scope: Dictionary, matcher?: PatternMatcher): Entry | undefined {
  if (name.length > MAX_LENGTH) return undefined;
  const scopes = scopesAround(scope);
  const child = (dictionary: Dictionary, key: string) =>
    matcher ? dictionary.match(key, matcher) : dictionary.get(key);
  /** A dictionary that is still being read is not yet an entry of its parent, but a path may lead through it. */
  const inner = (dictionary: Dictionary, key: string) => {
    const found = child(dictionary, key) ?? scopes.find((open) => open.parent === dictionary && open.name === key);
    return found instanceof Dictionary ? found : undefined;
  };

  const bySlashes = (start: Dictionary, parts: string[]): Entry | undefined => {
    let at: Dictionary | undefined = start;
    for (const part of parts.slice(0, -1)) at = part === "." ? at : part === ".." ? at?.parent : at && inner(at, part);
    return at && child(at, parts[parts.length - 1]);
  };
  /** Keys such as alpha.water hold dots themselves. */
  const byDots = (start: Dictionary, parts: string[]): Entry | undefined => {
    const whole = child(start, parts.join("."));
    for (let count = 1; !whole && count < parts.length; count++) {
      const next = inner(start, parts.slice(0, count).join("."));
      if (next) return byDots(next, parts.slice(count));
    }
    return whole;
  };

  const hasSlash = name.includes("/");
  const prefix = (hasSlash ? /^[:^!/]/ : /^([:^!]|\.+)/).exec(name)?.[0] ?? "";
  const parts = name.slice(prefix.length).split(hasSlash ? "/" : ".");
  if (parts.length > MAX_PARTS) return undefined;
  let starts = scopes;
  if (prefix.startsWith(".")) starts = scopes.slice(prefix.length - 1, prefix.length);
  else if (prefix !== "") starts = scopes.slice(-1);
  else if (parts[0] === "." || parts[0] === "..") starts = [scope];
  for (const start of starts) {
    const found = (hasSlash ? bySlashes : byDots)(start, parts);
    if (found) return found;
  }
  return undefined;
}

export const undefinedVariable = (name: string): string =>
  `the variable ${quoted(`$${name}`)} is not defined in the files given`;

/** Replaces `$name` and `${name}` in a path or in the name of another variable. The environment is never read. */
export function expandText(text: string, scope: Dictionary): string {
  if (text.length > MAX_LENGTH) unresolved(`${quoted(text)} is over ${MAX_LENGTH} characters long`);
  let length = text.length;
  return text.replace(/\$(?:\{([^${}]*)\}|([:!]?\w+))/g, (_, braced?: string, bare?: string) => {
    const name = braced ?? bare ?? "";
    const entry = lookUp(name, scope);
    if (!Array.isArray(entry)) return unresolved(undefinedVariable(name));
    if (entry.length !== 1 || typeof entry[0] !== "string") return unresolved(`${quoted(`$${name}`)} is not one word`);
    length += entry[0].length;
    if (length > MAX_LENGTH) unresolved(`${quoted(text)} grows to over ${MAX_LENGTH} characters`);
    return unquoted(entry[0]);
  });
}

/** What a word that starts with `$` stands for. `${name:-other}` gives `other` if the name is undefined. */
export function resolveVariable(word: string, scope: Dictionary, matcher?: PatternMatcher): Entry | undefined {
  if (!word.startsWith("${")) return lookUp(word.slice(1), scope, matcher);
  if (word.startsWith("${{")) unresolved("it needs an expression, and no code is run");
  const text = expandText(word.slice(2, -1).trim(), scope);
  const [, name = text, sign, other] = /^(.+?):([-+])(.*)$/s.exec(text) ?? [];
  const found = lookUp(name, scope, matcher);
  const takesOther = sign === (found ? "+" : "-");
  return takesOther ? (other.match(/[()[\]]|[^\s()[\]]+/g) ?? []) : found;
}
