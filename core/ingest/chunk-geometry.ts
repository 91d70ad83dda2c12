import type { GeometryChunk } from "../dataset/chunk";
import { coefficientCount, copySide, sideSlots } from "../element/lattice";
import { SHAPES, type PatchShape } from "../element/shapes";
import type { BlockPolynomials } from "../mesh/elements";
import { geometryOf, isPatchBlock, polyCellsOf } from "../mesh/elements";
import { numberAt, type Mesh, type Numbering, type PatchBlock } from "../mesh/model";
import { listAt, type PolyCells } from "../poly/loops";
import { Renumbering, gatherLists, gatherRows } from "../rows";
import type { Selection } from "./selections";

function gatherNumbers(numbering: Numbering, rows: Uint32Array): Float64Array {
  const numbers = new Float64Array(rows.length);
  for (let n = 0; n < rows.length; n++) numbers[n] = numberAt(numbering, rows[n]);
  return numbers;
}

/** The coefficients of some elements, or of the side of each that `cornersOf` names. NaN where it names none. */
export function gatherCoefficients(
  source: BlockPolynomials,
  shape: PatchShape,
  elements: Uint32Array,
  cornersOf: ((n: number) => readonly number[] | null) | null,
): Float64Array {
  const size = coefficientCount(shape, source.degree) * source.components;
  const values = new Float64Array(elements.length * size);
  elements.forEach((element, n) => {
    const polynomial = source.read(element);
    if (!cornersOf || source.degree === 0) return values.set(polynomial.coefficients, n * size);
    const corners = cornersOf(n);
    if (corners) copySide(polynomial, corners, values, n * size);
    else values.fill(NaN, n * size, (n + 1) * size);
  });
  return values;
}

export const sideCorners = (block: PatchBlock, sides: Uint32Array | null) =>
  sides && ((n: number) => SHAPES[block.shape].faces[sides[n]]);

/** The nodes in some slots of each element's row. */
function gatherNodes({ connectivity, layout }: PatchBlock, { elements, sides }: Selection, slots: number[][]) {
  const size = slots[sides?.[0] ?? 0].length;
  const nodes = new Uint32Array(elements.length * size);
  for (let n = 0, at = 0; n < elements.length; n++) {
    const row = slots[sides ? sides[n] : 0];
    for (let m = 0; m < size; m++) nodes[at++] = connectivity[elements[n] * layout.size + row[m]];
  }
  return nodes;
}

export interface BuiltGeometry {
  chunk: Omit<GeometryChunk, "references" | "skin">;
  /** The nodes whose numbers the chunk lists. */
  nodes: Uint32Array | null;
  /** Whether those nodes are its pool of points. */
  pooled: boolean;
}

export function geometryBuilder(mesh: Mesh): (selection: Selection) => BuiltGeometry {
  const nodeRenumbering = new Renumbering(mesh.nodes.length / 3);
  const faceRenumberings = mesh.blocks.map((block) =>
    block.shape === "polyhedron" ? new Renumbering(block.faces.starts.length) : null,
  );

  function gatherPoly({ faces, cells }: PolyCells, { block, elements, sides }: Selection): PolyCells {
    if (!cells) return { faces: gatherLists(faces, elements), cells: null };
    if (sides) {
      const polygons = elements.map((cell, n) => listAt(cells, cell)[sides[n]]);
      return { faces: gatherLists(faces, polygons), cells: null };
    }
    const local = gatherLists(cells, elements);
    return { faces: gatherLists(faces, (faceRenumberings[block] as Renumbering).compact(local.items)), cells: local };
  }

  return (selection) => {
    const { elements, sides } = selection;
    const block = mesh.blocks[selection.block];
    const finish = (nodes: Uint32Array | null, parts: Partial<GeometryChunk>): BuiltGeometry => ({
      nodes,
      pooled: !parts.points,
      chunk: {
        points: parts.points ?? gatherRows(mesh.nodes, 3, nodes as Uint32Array),
        index: parts.index ?? null,
        poly: parts.poly ?? null,
        elements,
        sides,
        numbers: block.numbers instanceof Float64Array ? gatherNumbers(block.numbers, elements) : null,
        nodeNumbers: nodes && gatherNumbers(mesh.nodeNumbers, nodes),
      },
    });

    if (!isPatchBlock(block)) {
      const poly = gatherPoly(polyCellsOf(block), selection);
      return finish(nodeRenumbering.compact(poly.faces.items), { poly });
    }
    const { order, degree, size } = block.layout;
    if (order && degree <= 1) {
      const slots = sides
        ? SHAPES[block.shape].faces.map((loop) => sideSlots(block.shape, 1, loop).map((slot) => order[slot]))
        : [[...order]];
      const index = gatherNodes(block, selection, slots);
      return finish(nodeRenumbering.compact(index), { index });
    }
    const shape = selection.shape as PatchShape;
    const points = gatherCoefficients(geometryOf(mesh, block), shape, elements, sideCorners(block, sides));
    return finish(sides ? null : gatherNodes(block, selection, [Array.from({ length: size }, (_, n) => n)]), {
      points,
    });
  };
}
