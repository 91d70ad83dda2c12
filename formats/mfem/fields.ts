import { SHAPES } from "../../core/element/shapes";
import { numberAt, type Field, type Mesh, type PatchBlock } from "../../core/mesh/model";
import { usualComponentNames } from "../common/components";
import { ContinuousDofs } from "./dofs";
import { shapesOf, startsOf, type WriteIndices } from "./geometry";
import type { GridFunction } from "./grid-function";
import type { MfemMesh } from "./parse";
import { layoutIn, spaceNamed, type Space } from "./spaces";

/** A mesh file as read, ready to carry solutions. */
export interface Carrier {
  file: MfemMesh;
  mesh: Mesh;
  /** Of the geometry. */
  space: Space;
  /** By degree. Kept, because every step of a series needs them again. */
  dofs: Map<number, ContinuousDofs>;
}

function numberingOf({ file, dofs }: Carrier, space: Space): { count: number; write: WriteIndices } {
  const { elements } = file;
  if (space.continuous) {
    const shared = dofs.get(space.degree) ?? new ContinuousDofs(file, space.degree);
    dofs.set(space.degree, shared);
    return { count: shared.count, write: (element, target, at) => shared.write(elements, element, target, at) };
  }
  const starts = startsOf(elements, (shape) => layoutIn(space, shape).size);
  return {
    count: starts[elements.count],
    write(element, target, at) {
      for (let dof = starts[element]; dof < starts[element + 1]; dof++) target[at++] = dof;
    },
  };
}

/** A string says how the counts differ. A `LayoutError` says why the space cannot be drawn. */
export function fieldOf(
  carrier: Carrier,
  { collection, components, values }: GridFunction,
  name: string,
): Field | string {
  const { file, mesh } = carrier;
  const space = spaceNamed(collection, shapesOf(file.elements));
  const { count, write } = numberingOf(carrier, space);
  if (values.length !== count * components) {
    return `it has ${values.length} values, but ${collection} needs ${count * components} on ${file.name}`;
  }
  const field = { name, components, componentNames: usualComponentNames(components) };
  const cells = (mesh.blocks as PatchBlock[]).filter(({ shape }) => SHAPES[shape].dimension === file.dimension);
  const likeGeometry = cells.every(({ shape, layout }) => layoutIn(space, shape) === layout);
  if (likeGeometry && space.continuous && carrier.space.continuous) return { ...field, atNodes: values, parts: [] };
  const parts = cells.map(({ shape, count, numbers }, block) => {
    const layout = layoutIn(space, shape);
    const [indices, own] = [new Uint32Array(layout.size), new Float64Array(count * layout.size * components)];
    for (let n = 0, at = 0; n < count; n++) {
      write(numberAt(numbers, n), indices, 0);
      for (const dof of indices) for (let c = 0; c < components; c++) own[at++] = values[dof * components + c];
    }
    return { block, layout: space.degree === 0 ? null : layout, values: own };
  });
  return { ...field, parts };
}
