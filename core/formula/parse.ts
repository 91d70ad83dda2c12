import type { FieldSummary } from "../dataset/manifest";
import { FUNCTIONS, componentwise, type Value } from "./functions";
import { isTensor } from "./tensors";
import { FormulaError, tokenise, type Token } from "./tokens";
import { constant, inOrder, type Node, type Operation } from "./tree";

const MAX_NESTING = 40;
const MAX_NODES = 2000;

/** A field that an expression may name, or what an expression gives. */
export interface Named {
  nodes: Value;
  componentNames: string[];
}

const AXES = ["x", "y", "z"];
const BINARY: Record<string, Operation> = { "+": "add", "-": "subtract", "*": "multiply", "/": "divide" };

const plain = (nodes: Value): Named => ({
  nodes,
  componentNames: nodes.map((_, c) => (nodes.length <= 3 ? AXES[c] : String(c + 1))),
});
const shown = (token: Token): string => (token.kind === "end" ? "the end" : `"${token.text}"`);
const failAt =
  ({ column }: Token) =>
  (reason: string): never => {
    throw new FormulaError(column, reason);
  };

/** A tensor keeps the names of its components, since they alone say which is which. */
function combined(name: Operation, args: Named[], token: Token): Named {
  const nodes = componentwise(
    name,
    args.map((arg) => arg.nodes),
    failAt(token),
  );
  const [first, second = first] = args.filter(({ componentNames }) => isTensor(componentNames));
  const isAgreed = first && String(first.componentNames) === String(second.componentNames);
  return isAgreed && nodes.length > 3 ? { nodes, componentNames: first.componentNames } : plain(nodes);
}

/** Recursive descent, with the usual precedence: -a^2 is -(a^2), and a^b^c is a^(b^c). */
class Parser {
  private at = 0;
  private nesting = 0;

  constructor(
    private readonly tokens: Token[],
    private readonly fields: Map<string, Named>,
  ) {}

  whole(): Named {
    const value = this.sum();
    const next = this.tokens[this.at];
    if (next.kind !== "end")
      failAt(next)(next.text === ")" ? 'this ")" closes nothing' : `expected an operator before ${shown(next)}`);
    return value;
  }

  private take(...symbols: string[]): Token | null {
    const token = this.tokens[this.at];
    if (token.kind !== "symbol" || !symbols.includes(token.text)) return null;
    this.at++;
    return token;
  }

  private expect(symbol: string): void {
    if (!this.take(symbol)) failAt(this.tokens[this.at])(`expected "${symbol}", found ${shown(this.tokens[this.at])}`);
  }

  private chain(symbols: string[], operand: () => Named): Named {
    let left = operand();
    for (let token; (token = this.take(...symbols));) {
      left = combined(BINARY[token.text], [left, operand()], token);
    }
    return left;
  }

  private sum = (): Named => this.chain(["+", "-"], () => this.chain(["*", "/"], () => this.signed()));

  private signed(): Named {
    if (++this.nesting > MAX_NESTING) failAt(this.tokens[this.at])(`nested more than ${MAX_NESTING} deep`);
    const sign = this.take("-", "+");
    let value = sign ? this.signed() : this.selected();
    const power = sign ? null : this.take("^");
    if (sign?.text === "-") value = combined("multiply", [plain([constant(-1)]), value], sign);
    if (power) value = combined("pow", [value, this.signed()], power);
    this.nesting--;
    return value;
  }

  /** A component by its name, as in u.x, or by its place from 1, as in u[1]. */
  private selected(): Named {
    const value = this.atom();
    const opener = this.take(".", "[");
    if (!opener) return value;
    const token = this.tokens[this.at];
    const { nodes, componentNames } = value;
    const byName = componentNames.findIndex((name) => name.toLowerCase() === token.text.toLowerCase());
    const node = nodes[opener.text === "[" ? Number(token.text) - 1 : byName] as Node | undefined;
    if (nodes.length === 1) failAt(opener)("a scalar has no components");
    if (!node)
      return failAt(token)(
        `there is no such component: choose ${opener.text === "[" ? `1 to ${nodes.length}` : componentNames.join(", ")}`,
      );
    this.at++;
    if (opener.text === "[") this.expect("]");
    return plain([node]);
  }

  private atom(): Named {
    if (this.take("(")) {
      const value = this.sum();
      this.expect(")");
      return value;
    }
    const token = this.tokens[this.at++];
    const { kind, text } = token;
    if (kind === "number") return plain([constant(Number(text.replace(/d/i, "e")))]);
    if (kind !== "name" && kind !== "quoted")
      return failAt(token)(`expected a number, a name or "(", found ${shown(token)}`);
    if (kind === "name" && this.take("(")) return this.applied(token);
    if (kind === "name" && AXES.includes(text)) return plain([{ kind: "coordinate", axis: AXES.indexOf(text) }]);
    const field =
      this.fields.get(text) ?? (kind === "name" && ["pi", "π"].includes(text) ? plain([constant(Math.PI)]) : null);
    const known = [...this.fields.keys()].map((name) => (/^[\p{L}_][\p{L}\p{N}_]*$/u.test(name) ? name : `"${name}"`));
    return field ?? failAt(token)(`there is no field ${shown(token)}: choose from ${[...AXES, ...known].join(", ")}`);
  }

  private applied(name: Token): Named {
    const definition = FUNCTIONS.get(name.text);
    if (!definition)
      return failAt(name)(`there is no function ${shown(name)}: choose from ${[...FUNCTIONS.keys()].join(", ")}`);
    const first = this.sum();
    const args = [first.nodes];
    while (this.take(",")) args.push(this.sum().nodes);
    this.expect(")");
    const fail = (reason: string) => failAt(name)(`${name.text}: ${reason}`);
    if (args.length !== definition.arity)
      fail(`it takes ${definition.arity} argument${definition.arity > 1 ? "s" : ""}, not ${args.length}`);
    return plain(definition.apply(args, fail, first.componentNames));
  }
}

/** Throws a `FormulaError`. */
export function parseFormula(text: string, fields: Map<string, Named>): Named {
  const value = new Parser(tokenise(text), fields).whole();
  if (inOrder(value.nodes).length > MAX_NODES) throw new FormulaError(1, `it has more than ${MAX_NODES} operations`);
  return value;
}

export const namedAt = (slot: number, componentNames: string[], smoothSlot?: number): Named => ({
  componentNames,
  nodes: componentNames.map((_, component) => ({ kind: "field", slot, component, axis: null, smoothSlot })),
});

type Definitions = { name: string; expression: string }[];

/** What expressions can name: the stored fields, and then each derived one, which may use those before it. */
export function resolveFormulas(
  stored: Pick<FieldSummary, "name" | "componentNames" | "smoothOf">[],
  derived: Definitions,
) {
  const smoothSlots = new Map(stored.map(({ smoothOf }, slot) => [smoothOf, slot]));
  return withDerived(
    new Map(
      stored.map(({ name, componentNames }, slot) => [name, namedAt(slot, componentNames, smoothSlots.get(name))]),
    ),
    derived,
  );
}

export function withDerived(
  known: Map<string, Named>,
  derived: Definitions,
): { fields: Map<string, Named>; errors: Map<string, FormulaError> } {
  const [fields, errors] = [new Map(known), new Map<string, FormulaError>()];
  for (const { name, expression } of derived) {
    try {
      if (fields.has(name)) throw new FormulaError(1, "another field has its name");
      fields.set(name, parseFormula(expression, fields));
    } catch (error) {
      if (!(error instanceof FormulaError)) throw error;
      errors.set(name, error);
    }
  }
  return { fields, errors };
}
