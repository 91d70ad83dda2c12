import { cornerLayout } from "../../core/element/layout";
import type { PatchShape } from "../../core/element/shapes";
import { checkGeometry } from "../../core/mesh/check";
import type { Mesh, PatchBlock } from "../../core/mesh/model";
import { showBareNodes } from "../common/point-cloud";
import { Scanner } from "../io/scanner";
import type { Source } from "../io/source";
import { FORMS, lengthOf, rowWidths, type Form } from "./forms";

/** The form whose rows these are, if the file has one row on each line. */
function formByLines(scanner: Scanner): Form | undefined {
  const width = () => {
    let count = 0;
    do scanner.skipWord();
    while (++count <= 5 && !scanner.atLineEnd());
    return count;
  };
  scanner.seek(0);
  const vertices = scanner.integer();
  const [counts, vertex] = [1 + width(), width()];
  const forms = FORMS.filter((form) => rowWidths(form).length === counts && rowWidths(form)[0] === vertex);
  for (let row = 1; row < vertices && scanner.peek() >= 0; row++) scanner.skipLine();
  const element = width();
  return forms.find((form) => rowWidths(form)[1] === element) ?? forms[0];
}

/** FreeFEM pays no heed to line breaks, so they decide only when the count of numbers does not. */
function formOf(scanner: Scanner): Form & { byLines: boolean } {
  const counts = [scanner.withinLimit(scanner.integer(), "nodes"), scanner.withinLimit(scanner.integer(), "elements")];
  const first = [...counts, scanner.real()];
  let length = first.length;
  for (; scanner.atNumber(); length++) scanner.real();
  const exact = FORMS.filter((form) => lengthOf(form, first) === length);
  const form = (exact.length === 1 ? undefined : formByLines(scanner)) ?? exact[0];
  if (!form) scanner.fail(`its ${length} numbers do not fit the counts that it starts with`, 0);
  return { ...form, byLines: !exact.includes(form) };
}

function readLabel(scanner: Scanner): number {
  const label = scanner.integer();
  return (label | 0) === label ? label : scanner.fail(`the label ${label} does not fit in 32 bits`);
}

function readBlock(
  scanner: Scanner,
  shape: PatchShape,
  count: number,
  vertices: number,
  endRow: () => void,
): PatchBlock {
  const layout = cornerLayout(shape);
  scanner.expectRoom(count, 2 * (layout.size + 1), `${shape} elements`);
  const [connectivity, references] = [new Uint32Array(count * layout.size), new Int32Array(count)];
  for (let element = 0, at = 0; element < count; element++) {
    for (let n = 0; n < layout.size; n++) {
      const vertex = scanner.integer();
      if (vertex < 1 || vertex > vertices) {
        scanner.fail(`${shape} ${element + 1} uses vertex ${vertex}, but they run from 1 to ${vertices}`);
      }
      connectivity[at++] = vertex - 1;
    }
    references[element] = readLabel(scanner);
    endRow();
  }
  return { shape, layout, count, numbers: { first: 1 }, references, connectivity };
}

export function readMesh(source: Source): Mesh {
  const scanner = Scanner.open(source, { comment: "#", glued: true });
  const { dimension, shapes, byLines } = formOf(scanner);
  scanner.seek(0);
  const vertices = scanner.integer();
  const counts = shapes.map(() => scanner.withinLimit(scanner.integer(), "elements"));
  const endRow = () => {
    if (byLines && !scanner.atLineEnd()) scanner.fail("this row or the one before has too many or too few numbers");
  };
  scanner.expectRoom(vertices, 2 * (dimension + 1), "vertices");
  const [nodes, nodeReferences] = [new Float64Array(3 * vertices), new Int32Array(vertices)];
  for (let node = 0; node < vertices; node++) {
    for (let axis = 0; axis < dimension; axis++) nodes[3 * node + axis] = scanner.real();
    nodeReferences[node] = readLabel(scanner);
    endRow();
  }
  const blocks = shapes.map((shape, n) => readBlock(scanner, shape, counts[n], vertices, endRow));
  const mesh: Mesh = {
    dimension,
    nodes,
    nodeNumbers: { first: 1 },
    nodeReferences,
    blocks: blocks.filter(({ count }) => count > 0),
    fields: [],
    referenceNames: [],
    warnings: [],
  };
  if (scanner.peek() >= 0) {
    mesh.warnings.push(`${source.name}, ${scanner.place()}: what follows the announced rows is left out.`);
  }
  showBareNodes(mesh, source.name);
  checkGeometry(mesh, source.name);
  return mesh;
}
