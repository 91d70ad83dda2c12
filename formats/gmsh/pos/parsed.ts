import { located } from "../../../core/element/layout";
import type { PatchShape } from "../../../core/element/shapes";
import { GrowableArray } from "../../../core/growable-array";
import { listed } from "../../../core/wording";
import type { Faults } from "../../io/faults";
import { MAX_FUNCTIONS, type Scheme } from "../schemes";
import { quoted } from "../../io/text";
import { NEEDS_SCRIPT, ScriptScanner } from "./script-scanner";
import { KINDS, MAX_VIEWS, Rows, TEXTS_LEFT_OUT, listOf, type Kind, type ListView } from "./view";

const KIND_NAMED = new Map(KINDS.map((kind) => [kind.name, kind]));
/** A scheme does not name its shape. Gmsh takes the first of these that the view has listed so far. */
const SCHEME_SHAPES: PatchShape[] = [
  "edge",
  "triangle",
  "quadrilateral",
  "tetrahedron",
  "pyramid",
  "prism",
  "hexahedron",
];
/** How each word changes the depth of the blocks that a script may skip or repeat. */
const NESTING = new Map(Object.entries({ FOR: 1, IF: 1, MACRO: 1, FUNCTION: 1, ENDFOR: -1, ENDIF: -1, RETURN: -1 }));
const MAX_COMMANDS = 20;

function readElement(scanner: ScriptScanner, rows: Rows): void {
  const { coordinates, values, count, kind } = rows;
  const [nodes, numbers] = [scanner.numbers("()", coordinates), scanner.numbers("{}", values)];
  if (coordinates.length !== (count + 1) * nodes || values.length !== (count + 1) * numbers) {
    const before = `${(coordinates.length - nodes) / count} and ${(values.length - numbers) / count}`;
    scanner.fail(`this ${kind.name} has ${nodes} coordinates and ${numbers} values, but those before have ${before}`);
  }
  rows.count = scanner.withinLimit(count + 1, "elements");
}

function readMatrix(scanner: ScriptScanner): number[][] {
  const rows: number[][] = [];
  scanner.expect("{");
  do {
    const row = new GrowableArray(Float64Array);
    if (scanner.numbers("{}", row) > MAX_FUNCTIONS || rows.length === MAX_FUNCTIONS) {
      scanner.fail(`an interpolation scheme may have at most ${MAX_FUNCTIONS} rows and columns`);
    }
    rows.push([...row.finish()]);
  } while (scanner.skip(","));
  scanner.expect("}");
  return rows;
}

function readSchemes(scanner: ScriptScanner): Scheme[] {
  const read = () => ({ coefficients: readMatrix(scanner), exponents: readMatrix(scanner) });
  return [read(), ...(scanner.isAt("{") ? [read()] : [])];
}

/** From the opening brace to the closing one. */
function readView(scanner: ScriptScanner, name: string): ListView {
  const [lists, times, warnings] = [new Map<Kind, Rows>(), new GrowableArray(Float64Array), new Set<string>()];
  const [schemes, waiting] = [new Map<PatchShape, Scheme[]>(), [] as Scheme[][]];
  const placeScheme = () => {
    const kinds = [...lists.keys()].filter(({ degree, shape }) => degree === 1 && !schemes.has(shape));
    const shape = SCHEME_SHAPES.find((candidate) => kinds.some((kind) => kind.shape === candidate));
    if (shape) schemes.set(shape, waiting.shift() as Scheme[]);
    return shape;
  };
  scanner.expect("{");
  while (!scanner.skip("}")) {
    const word = scanner.word();
    const command = word.toUpperCase();
    const kind = KIND_NAMED.get(command);
    if (kind) {
      if (!lists.has(kind)) lists.set(kind, new Rows(kind, scanner.position));
      readElement(scanner, lists.get(kind) as Rows);
    } else if (command === "TIME") scanner.numbers("{}", times);
    else if (command === "INTERPOLATION_SCHEME") {
      waiting.push(readSchemes(scanner));
      placeScheme();
    } else if (command === "T2" || command === "T3") {
      warnings.add(TEXTS_LEFT_OUT);
      scanner.skipTo(";");
    } else if (word === "") scanner.truncated();
    else if (NESTING.has(command) || command === "CALL") scanner.fail(`${word} ${NEEDS_SCRIPT}`);
    else scanner.fail(`expected an element such as ST or VS, found ${quoted(word)}`);
    scanner.expect(";");
  }
  while (waiting.length > 0 && placeScheme());
  const title = `${scanner.name}, view ${quoted(name)}`;
  if (waiting.length > 0)
    warnings.add(`${title}: an interpolation scheme has no elements of its own, and is not used.`);
  const read = [...lists].map(([kind, rows]) =>
    located(
      (cause) => scanner.fail(`the ${kind.name} elements cannot be read: ${cause}`, rows.position),
      () =>
        listOf(rows, (kind.degree === 1 && schemes.get(kind.shape)) || [], (cause) =>
          warnings.add(`${title}, ${kind.name} elements: ${cause}.`),
        ),
    ),
  );
  return { name, times: [...times.finish()], lists: read, warnings: [...warnings] };
}

/** The views in a file of Gmsh's script language. Its other commands are passed over, with a warning. */
export function readParsed(scanner: ScriptScanner, faults: Faults, warnings: string[]): ListView[] {
  const views: ListView[] = [];
  const commands = new Set<string>();
  let [depth, startsCommand, inBadView] = [0, true, false];
  while (scanner.peek() >= 0) {
    const word = scanner.token();
    const command = word.toUpperCase();
    // View[0].Name and View.Visible are options.
    if (command === "VIEW" && !scanner.isAt("[") && !scanner.isAt(".")) {
      const view = faults.attempt(() => {
        if (depth > 0) scanner.fail(`a view inside For, If or Macro ${NEEDS_SCRIPT}`);
        const name = scanner.atString() ? scanner.delimited() : null;
        if (name === null) {
          scanner.skipTo("{");
          commands.add("the formula for the name of a view");
        }
        return readView(scanner, name ?? "");
      });
      if (view && views.push(view) > MAX_VIEWS) scanner.fail(`it has over ${MAX_VIEWS} views`);
      [startsCommand, inBadView] = [true, !view];
      continue;
    }
    depth = Math.max(0, depth + (NESTING.get(command) ?? 0));
    if (startsCommand && !inBadView && word !== ";" && commands.size < MAX_COMMANDS) commands.add(quoted(word));
    startsCommand = word === ";";
  }
  if (commands.size > 0)
    warnings.push(`${scanner.name}: no script is run, so these are skipped: ${listed([...commands])}.`);
  return views;
}
