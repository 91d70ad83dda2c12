import { located } from "../../../core/element/layout";
import type { Faults } from "../../io/faults";
import type { Scanner } from "../../io/scanner";
import { KINDS, MAX_STEPS, MAX_VIEWS, Rows, TEXTS_LEFT_OUT, listOf, ownLayout, type Kind, type ListView } from "./view";

interface Header {
  /** Those that a view has a count for. */
  kinds: Kind[];
  hasTexts: boolean;
  binary: boolean;
}

function readFormat(scanner: Scanner): Header {
  const [version, binary, size] = [scanner.real(), scanner.integer() !== 0, scanner.integer()];
  if (![1, 1.1, 1.2, 1.3, 1.4].includes(version)) scanner.fail(`version ${version} of $PostFormat is not 1.0 to 1.4`);
  if (binary && size !== 8) scanner.fail(`binary numbers of ${size} bytes are not read`);
  const isSimplex = ({ shape }: Kind) => ["point", "edge", "triangle", "tetrahedron"].includes(shape);
  const kinds = KINDS.filter((kind) => version === 1.4 || (kind.degree === 1 && (version > 1.1 || isSimplex(kind))));
  return { kinds, hasTexts: version > 1, binary };
}

function readRows(scanner: Scanner, kind: Kind, count: number, steps: number, real: () => number): Rows {
  const nodes = ownLayout(kind).size;
  const width = steps * nodes * kind.components;
  scanner.expectRoom(
    scanner.withinLimit(count, "elements"),
    (3 * nodes + width) * (scanner.binary ? 8 : 2),
    `${kind.name} elements`,
  );
  const rows = new Rows(kind, scanner.position);
  const { coordinates, values } = rows;
  coordinates.reserve(3 * nodes * count);
  values.reserve(width * count);
  for (; rows.count < count; rows.count++, coordinates.length += 3 * nodes) {
    // An element lists the x of all its nodes, then the y, then the z.
    for (let axis = 0; axis < 3; axis++) {
      for (let node = 0; node < nodes; node++) coordinates.items[coordinates.length + 3 * node + axis] = real();
    }
    for (let n = 0; n < width; n++) values.push(real());
  }
  return rows;
}

function readView(scanner: Scanner, { kinds, hasTexts, binary }: Header): ListView {
  const name = scanner.word().replaceAll("^", " ");
  const steps = scanner.integer();
  if (steps < 0 || steps > MAX_STEPS) scanner.fail(`a view cannot have ${steps} steps; the limit is ${MAX_STEPS}`);
  const counts = kinds.map(() => scanner.integer());
  const texts = hasTexts && [0, 1, 2, 3].map(() => scanner.integer()).some((count) => count > 0);
  if (binary) {
    scanner.peek();
    scanner.binary = scanner.littleEndian = true;
    const one = scanner.int32();
    if (one !== 1 && one !== 2 ** 24) scanner.fail("the mark of the byte order is damaged");
    scanner.littleEndian = one === 1;
  }
  const real = binary ? () => scanner.float64() : () => scanner.real();
  const times = Array.from({ length: steps }, real);
  const warnings = texts ? [TEXTS_LEFT_OUT] : [];
  const lists = kinds.flatMap((kind, n) => {
    if (counts[n] === 0) return [];
    const rows = readRows(scanner, kind, counts[n], steps, real);
    const blame = (cause: string) => scanner.fail(`the ${kind.name} elements cannot be read: ${cause}`, rows.position);
    return [located(blame, () => listOf(rows, [], blame))];
  });
  if (texts) scanner.find("$EndView");
  else if (scanner.peek() >= 0 && !scanner.peekWord().startsWith("$")) {
    scanner.fail("this view holds more than its header announces");
  }
  return { name, times, lists, warnings };
}

/** The views of a file that starts with $PostFormat, in text or binary. */
export function readLegacy(scanner: Scanner, faults: Faults): ListView[] {
  const views: ListView[] = [];
  let header: Header | undefined;
  while (scanner.find("$")) {
    const mark = scanner.word().toLowerCase();
    if (mark !== "$postformat" && mark !== "$view") continue;
    scanner.skipLine();
    if (mark === "$postformat") header = readFormat(scanner);
    else {
      const start = scanner.position;
      const format = header ?? scanner.fail("$PostFormat must come before $View");
      const view = faults.attempt(() => readView(scanner, format));
      if (view && views.push(view) > MAX_VIEWS) scanner.fail(`it has over ${MAX_VIEWS} views`);
      if (view) continue;
      // A view that is too short has run into the marks that follow it.
      scanner.seek(start);
      if (format.binary) scanner.find("$EndView");
    }
  }
  return views;
}
