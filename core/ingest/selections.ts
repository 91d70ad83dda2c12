import type { ChunkSummary } from "../dataset/manifest";
import { newPolynomial, type Polynomial } from "../element/bernstein";
import { isAffine } from "../element/geometry";
import { coefficientCount, copySide } from "../element/lattice";
import { SHAPES, dimensionOf, faceShape, type PatchShape, type Shape } from "../element/shapes";
import { degreeOf, fieldDegreeOn, geometryOf, isPatchBlock } from "../mesh/elements";
import type { Mesh } from "../mesh/model";
import { countingUp, elementKey, mortonKeys, spatialRuns } from "../mesh/spatial-order";
import { faceListOf } from "./face-list";
import { matchFaces, type FaceMatches } from "./face-matching";

const MAX_ELEMENTS = 1 << 15;
const MAX_POLYHEDRA = 1 << 12;
const MAX_COEFFICIENTS = 1 << 18;

/** What one chunk holds. */
export interface Selection {
  role: ChunkSummary["role"];
  block: number;
  shape: Shape;
  affine: boolean;
  elements: Uint32Array;
  /** When it holds faces of those elements: which face. */
  sides: Uint32Array | null;
  /** When its surface elements lie on cells: the block and the cell of each. */
  neighbours: { block: number; cells: Uint32Array } | null;
  /** The faces of its cells that are drawn as surface, with the element whose reference each takes. */
  skin?: { place: number; side: number; block: number; element: number }[];
}

/** Whether some face of the file lacks a field that a cell could lend it. */
export const facesBorrow = (mesh: Mesh): boolean =>
  mesh.fields.some((field) => {
    const degrees = (dimension: number) =>
      mesh.blocks.flatMap((block, n) =>
        dimensionOf(block.shape) === dimension ? [fieldDegreeOn(mesh, field, n)] : [],
      );
    return degrees(2).includes(null) && degrees(3).some((degree) => degree !== null);
  });

function groupBy(items: Uint32Array, keyOf: (item: number) => number): [number, Uint32Array][] {
  const groups = new Map<number, number[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return [...groups].map(([key, group]) => [key, Uint32Array.from(group)]);
}

/** Decides the chunks of a mesh. Each stage is worked out only when the one before has been taken. */
export function selectChunks(mesh: Mesh): { surfaces(): Selection[]; boundary(): Selection[]; volume(): Selection[] } {
  const nodeKeys = mortonKeys(mesh.nodes);
  const blocksOf = (...dimensions: number[]) =>
    dimensions.flatMap((wanted) => mesh.blocks.flatMap(({ shape }, n) => (dimensionOf(shape) === wanted ? [n] : [])));
  let matches: FaceMatches | undefined;
  const faceMatches = () => (matches ??= matchFaces(mesh));

  function limitFor(block: number, shape: Shape): number {
    if (shape === "polygon" || shape === "polyhedron") return shape === "polygon" ? MAX_ELEMENTS / 4 : MAX_POLYHEDRA;
    const sizes = mesh.fields.map((field) => coefficientCount(shape, fieldDegreeOn(mesh, field, block) ?? 1));
    const size = Math.max(coefficientCount(shape, degreeOf(mesh.blocks[block])), ...sizes);
    return Math.min(MAX_ELEMENTS, Math.floor(MAX_COEFFICIENTS / size));
  }

  /** Cuts items into runs that are near each other, and all affine or all curved. */
  function runsOf(
    block: number,
    shape: Shape,
    items: Uint32Array,
    elementOf: (item: number) => number,
    geometry: ((item: number) => Polynomial) | null,
  ) {
    const keyOf = elementKey(mesh.blocks[block], nodeKeys);
    const isSimplex = ["point", "edge", "triangle", "tetrahedron"].includes(shape) && degreeOf(mesh.blocks[block]) <= 1;
    const groups: [number, Uint32Array][] =
      isSimplex || !geometry ? [[1, items]] : groupBy(items, (item) => Number(isAffine(geometry(item))));
    return groups.flatMap(([affine, group]) =>
      spatialRuns(group, (item) => keyOf(elementOf(item)), limitFor(block, shape)).map((run) => ({
        run,
        base: { block, shape, affine: affine === 1, sides: null, neighbours: null },
      })),
    );
  }

  function wholeElements(block: number, role: Selection["role"], elements: Uint32Array): Selection[] {
    const source = mesh.blocks[block];
    const geometry = isPatchBlock(source) ? geometryOf(mesh, source).read : null;
    const runs = runsOf(block, source.shape, elements, (element) => element, geometry);
    return runs.map(({ run, base }) => ({ ...base, role, elements: run }));
  }

  function surfaceElements(block: number, borrows: boolean): Selection[] {
    const all = countingUp(mesh.blocks[block].count);
    const found = borrows ? faceMatches().neighbours[block] : null;
    if (!found) return wholeElements(block, "surface", all);
    return groupBy(all, (element) => found.blocks[element]).flatMap(([cellBlock, elements]) =>
      wholeElements(block, "surface", elements).map((selection) => ({
        ...selection,
        neighbours: cellBlock < 0 ? null : { block: cellBlock, cells: selection.elements.map((n) => found.cells[n]) },
      })),
    );
  }

  function cellFaces(block: number, role: Selection["role"], faces: number[]): Selection[] {
    const source = mesh.blocks[block];
    const { elementOf, sideOf } = faceListOf(source);
    const select = (shape: Shape, items: Uint32Array, geometry: ((face: number) => Polynomial) | null) =>
      runsOf(block, shape, items, elementOf, geometry).map(({ run, base }) => ({
        ...base,
        role,
        elements: run.map(elementOf),
        sides: run.map(sideOf),
      }));
    if (!isPatchBlock(source)) return select("polygon", Uint32Array.from(faces), null);
    const cells = geometryOf(mesh, source);
    const loopOf = (face: number) => SHAPES[source.shape].faces[sideOf(face)];
    return groupBy(Uint32Array.from(faces), (face) => loopOf(face).length).flatMap(([, items]) => {
      const shape: PatchShape = faceShape(loopOf(items[0]));
      const patch = newPolynomial(shape, cells.degree, 3);
      return select(shape, items, (face) => {
        copySide(cells.read(elementOf(face)), loopOf(face), patch.coefficients, 0);
        return patch;
      });
    });
  }

  function cells(block: number): Selection[] {
    const { count } = mesh.blocks[block];
    const selections = wholeElements(block, "volume", countingUp(count));
    if (!isPatchBlock(mesh.blocks[block])) return selections;
    const { elementOf, sideOf } = faceListOf(mesh.blocks[block]);
    const { boundary, interfaces, covered } = faceMatches();
    const hasSkin = new Uint8Array(count);
    const skins = new Map<number, { side: number; block: number; element: number }[]>();
    const note = (face: number, from = block, element = elementOf(face)) => {
      hasSkin[elementOf(face)] = 1;
      skins.set(elementOf(face), [...(skins.get(elementOf(face)) ?? []), { side: sideOf(face), block: from, element }]);
    };
    for (const face of [...boundary[block], ...interfaces[block]]) note(face);
    for (let at = 0; at < covered[block].length; at += 3)
      note(covered[block][at], covered[block][at + 1], covered[block][at + 2]);
    return selections.map((selection) => {
      const skin: Selection["skin"] = [];
      const { elements } = selection;
      for (let place = 0; place < elements.length; place++) {
        if (hasSkin[elements[place]])
          for (const face of skins.get(elements[place]) ?? []) skin.push({ place, ...face });
      }
      return { ...selection, skin };
    });
  }

  return {
    surfaces() {
      const borrows = facesBorrow(mesh);
      return blocksOf(2, 1, 0).flatMap((block) => surfaceElements(block, borrows));
    },
    boundary: () =>
      blocksOf(3).flatMap((block) => [
        ...cellFaces(block, "surface", faceMatches().boundary[block]),
        ...cellFaces(block, "interface", faceMatches().interfaces[block]),
      ]),
    volume: () => blocksOf(3).flatMap(cells),
  };
}
