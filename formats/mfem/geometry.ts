import { latticePoints, sideSlots } from "../../core/element/lattice";
import { LayoutError, latticeLayout, type Layout } from "../../core/element/layout";
import type { PatchShape } from "../../core/element/shapes";
import { InputError } from "../../core/input-error";
import { numberAt, type Mesh, type PatchBlock } from "../../core/mesh/model";
import { ElementsBuilder } from "../common/builders";
import { checkGeometry } from "../../core/mesh/check";
import { showBareNodes } from "../common/point-cloud";
import { sampler } from "../common/resample";
import { weldCorners } from "../common/weld";
import { ContinuousDofs } from "./dofs";
import { GEOMETRIES, sidesOf, verticesAt, type Elements } from "./elements";
import type { MfemMesh } from "./parse";
import { layoutIn, spaceNamed, type Space } from "./spaces";

export const shapesOf = ({ geometries }: Elements): PatchShape[] => [...new Set(geometries)].map((n) => GEOMETRIES[n]);

/** Writes an element's entries, in the order of its layout, from `at` on. */
export type WriteIndices = (element: number, target: Uint32Array, at: number) => void;

/** Where each element starts when every one has its own values, and last how many there are. */
export function startsOf(elements: Elements, sizeOf: (shape: PatchShape) => number): Float64Array {
  const sizes = new Map(shapesOf(elements).map((shape) => [GEOMETRIES.indexOf(shape), sizeOf(shape)]));
  const starts = new Float64Array(elements.count + 1);
  elements.geometries.forEach((geometry, n) => (starts[n + 1] = starts[n] + (sizes.get(geometry) ?? 0)));
  return starts;
}

function blocksOf(elements: Elements, layoutOf: (shape: PatchShape) => Layout, write: WriteIndices): PatchBlock[] {
  return shapesOf(elements).map((shape) => {
    const [layout, builder, wanted] = [layoutOf(shape), new ElementsBuilder(), GEOMETRIES.indexOf(shape)];
    elements.geometries.forEach((geometry, n) => geometry === wanted && builder.add(n, elements.attributes[n]));
    const described = builder.describe();
    const connectivity = new Uint32Array(described.count * layout.size);
    for (let n = 0; n < described.count; n++) write(numberAt(described.numbers, n), connectivity, n * layout.size);
    return { shape, layout, ...described, connectivity };
  });
}

function inSpace(values: Float64Array, components: number): Float64Array {
  if (components === 3) return values;
  const nodes = new Float64Array((3 * values.length) / components);
  for (let n = 0; n < values.length; n++) nodes[3 * Math.floor(n / components) + (n % components)] = values[n];
  return nodes;
}

function expectNodes({ name, nodes }: MfemMesh, needed: number): void {
  const given = nodes.values.length / nodes.components;
  if (given !== needed)
    throw new InputError(name, null, `it has ${given} nodes, but ${nodes.collection} needs ${needed} here`);
}

function continuousGeometry(file: MfemMesh, space: Space): Pick<Mesh, "nodes" | "blocks"> {
  const dofs = new ContinuousDofs(file, space.degree);
  expectNodes(file, dofs.count);
  const blocks = [file.elements, file.boundary].flatMap((elements) =>
    blocksOf(
      elements,
      (shape) => layoutIn(space, shape),
      (element, target, at) => dofs.write(elements, element, target, at),
    ),
  );
  return { nodes: inSpace(file.nodes.values, file.nodes.components), blocks };
}

/**
 * The element and its corners under each boundary element. The two sides of a periodic mesh have the same vertices,
 * and differ only in the way that they turn.
 */
function hostsOf({ elements, boundary, name }: MfemMesh): { element: number; corners: number[] }[] {
  const keyOf = (vertices: number[]) => vertices.toSorted((a, b) => a - b).join();
  const { starts, items } = boundary.vertices;
  const loops = Array.from({ length: boundary.count }, (_, n) => [...items.subarray(starts[n], starts[n + 1])]);
  const candidates = new Map(loops.map((loop) => [keyOf(loop), [] as { element: number; side: number[] }[]]));
  const onBoundary = new Set(items);
  for (let element = 0; element < elements.count; element++) {
    for (const side of sidesOf(GEOMETRIES[elements.geometries[element]])) {
      const vertices = verticesAt(elements, element, side);
      if (vertices.every((vertex) => onBoundary.has(vertex))) candidates.get(keyOf(vertices))?.push({ element, side });
    }
  }
  return loops.map((loop, n) => {
    const free = candidates.get(keyOf(loop)) ?? [];
    const places = free.map(({ element, side }) =>
      loop.map((vertex) => verticesAt(elements, element, side).indexOf(vertex)),
    );
    const turnsAlike = ([first, second]: number[]) =>
      loop.length === 2 ? first === 0 : second === (first + 1) % loop.length;
    const chosen = Math.max(0, places.findIndex(turnsAlike));
    if (free.length === 0) throw new InputError(name, `boundary element ${n}`, "it is not a side of any element");
    const [{ element, side }] = free.length > 1 ? free.splice(chosen, 1) : free;
    return { element, corners: places[chosen].map((place) => side[place]) };
  });
}

/** Each element has nodes of its own. They are moved to the equally spaced points, which include the corners. */
function discontinuousGeometry(file: MfemMesh, space: Space): Pick<Mesh, "nodes" | "blocks"> {
  const { elements, boundary } = file;
  const { degree } = space;
  if (degree === 0) throw new LayoutError(`${space.name} gives each element a single point`);
  const layoutOf = (shape: PatchShape) => latticeLayout(shape, shape === "point" ? 1 : degree);
  const starts = startsOf(elements, (shape) => layoutOf(shape).size);
  expectNodes(file, starts[elements.count]);
  const nodes = inSpace(file.nodes.values, file.nodes.components).slice();
  const samplers = new Map(
    shapesOf(elements).map((shape) => [shape, sampler(layoutIn(space, shape), 3, latticePoints(shape, degree))]),
  );
  const shapeAt = (element: number) => GEOMETRIES[elements.geometries[element]];
  for (let n = 0; n < elements.count; n++)
    samplers.get(shapeAt(n))?.(nodes.subarray(3 * starts[n], 3 * starts[n + 1]), nodes, 3 * starts[n]);
  const hosts = hostsOf(file);
  const cells = blocksOf(elements, layoutOf, (element, target, at) => {
    for (let node = starts[element]; node < starts[element + 1]; node++) target[at++] = node;
  });
  const sides = blocksOf(boundary, layoutOf, (n, target, at) => {
    const { element, corners } = hosts[n];
    const slots = corners.length === 1 ? [corners[0] * degree] : sideSlots(shapeAt(element), degree, corners);
    if (slots.includes(-1)) throw new InputError(file.name, `boundary element ${n}`, "its vertices are out of order");
    for (const slot of slots) target[at++] = starts[element] + slot;
  });
  return { nodes, blocks: [...cells, ...sides] };
}

/** The blocks of elements come first, then those of the boundary. Both are numbered from 0, as in MFEM. */
export function geometryOf(file: MfemMesh): { mesh: Mesh; space: Space } {
  try {
    const space = spaceNamed(file.nodes.collection, shapesOf(file.elements));
    const mesh: Mesh = {
      dimension: file.nodes.components,
      ...(space.continuous ? continuousGeometry : discontinuousGeometry)(file, space),
      nodeNumbers: { first: 0 },
      fields: [],
      referenceNames: file.referenceNames,
      warnings: [...file.warnings],
    };
    // An empty rank is no fault while another has elements.
    if (mesh.nodes.length === 0 && mesh.blocks.length === 0) return { mesh, space };
    showBareNodes(mesh, file.name);
    checkGeometry(mesh, file.name);
    return { mesh: space.continuous ? mesh : weldCorners(mesh), space };
  } catch (error) {
    throw error instanceof LayoutError
      ? new InputError(file.name, null, `its nodes cannot be drawn: ${error.message}`)
      : error;
  }
}
