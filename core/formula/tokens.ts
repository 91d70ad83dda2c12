/** A fault in an expression. `column` counts from 1. */
export class FormulaError extends Error {
  constructor(
    readonly column: number,
    readonly reason: string,
  ) {
    super(`column ${column}: ${reason}`);
  }
}

export interface Token {
  kind: "number" | "name" | "quoted" | "symbol" | "end";
  text: string;
  column: number;
}

const PATTERNS: [Token["kind"], RegExp][] = [
  ["number", /(?:\d+\.?\d*|\.\d+)(?:[eEdD][+-]?\d+)?/y],
  ["name", /[\p{L}_][\p{L}\p{N}_]*/uy],
  ["quoted", /"(?:[^"]|"")*"/y],
  ["symbol", /\*\*|[-+*/^(),.[\]−×]/y],
];
const SPELLINGS: Record<string, string> = { "**": "^", "−": "-", "×": "*" };

export function tokenise(text: string): Token[] {
  const tokens: Token[] = [];
  for (let at = text.search(/\S|$/); at < text.length; at += text.slice(at).search(/\S|$/)) {
    const column = at + 1;
    const [token] = PATTERNS.flatMap(([kind, pattern]) => {
      pattern.lastIndex = at;
      const match = pattern.exec(text);
      return match ? [{ kind, text: match[0], column }] : [];
    });
    if (!token)
      throw new FormulaError(
        column,
        text[at] === '"' ? "this quotation mark is never closed" : `"${text[at]}" has no meaning here`,
      );
    at += token.text.length;
    if (token.kind === "quoted") token.text = token.text.slice(1, -1).replaceAll('""', '"');
    if (token.kind === "symbol") token.text = SPELLINGS[token.text] ?? token.text;
    tokens.push(token);
  }
  return [...tokens, { kind: "end", text: "", column: text.length + 1 }];
}
