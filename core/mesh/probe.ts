import { evaluate } from "../element/bernstein";
import { locate, type Location } from "../element/geometry";
import { dimensionOf, type Shape } from "../element/shapes";
import { blendValues, locateInCell, splitCell } from "../poly/cell";
import type { Blend } from "../poly/simplices";
import type { Vec3 } from "../vector";
import { elementSearch } from "./element-search";
import { fieldDegreeOn, fieldOn, geometryOf, isPatchBlock, polyCellsOf } from "./elements";
import { numberAt, type Block, type Field, type Mesh } from "./model";
import { mortonKeys } from "./spatial-order";

export interface Probed {
  element: { shape: Shape; number: number };
  /** Null where the field has no values, or when no field was asked for. */
  value: number[] | null;
}

type Found = Location & { element: number; blend?: Blend };

function blockSearch(mesh: Mesh, block: Block, nodeKeys: (node: number) => number): (point: Vec3) => Found | null {
  const geometry = isPatchBlock(block) ? geometryOf(mesh, block) : null;
  const near = elementSearch(mesh, block, nodeKeys);
  const locateIn = (element: number, point: Vec3) =>
    isPatchBlock(block)
      ? geometry && locate(geometry.read(element), point)
      : locateInCell(splitCell(polyCellsOf(block), mesh.nodes, element), point);

  return (point) => {
    let best: Found | null = null;
    for (const element of near(point)) {
      const found = locateIn(element, point);
      if (found && (!best || found.gap < best.gap)) best = { ...found, element };
      if (best?.gap === 0) break;
    }
    return best;
  };
}

/**
 * Returns a function that finds the element at a point, and a field's value there. Elements that carry the field come
 * first, then those of higher dimension, then the nearest.
 */
export function meshProbe(mesh: Mesh): (point: Vec3, field?: Field) => Probed | null {
  const nodeKeys = mortonKeys(mesh.nodes);
  const searches = mesh.blocks.map((block) => blockSearch(mesh, block, nodeKeys));
  return (point, field = mesh.fields[0]) => {
    const rank = (index: number) =>
      dimensionOf(mesh.blocks[index].shape) + (field && fieldDegreeOn(mesh, field, index) !== null ? 4 : 0);
    const [best] = searches
      .flatMap((search, index) => {
        const found = search(point);
        return found ? [{ ...found, index }] : [];
      })
      .sort((a, b) => rank(b.index) - rank(a.index) || a.gap - b.gap);
    if (!best) return null;
    const block = mesh.blocks[best.index];
    const polynomial = field && fieldOn(mesh, field, best.index)?.read(best.element);
    const blended = field?.atNodes && best.blend ? blendValues(best.blend, field.atNodes, field.components) : null;
    return {
      element: { shape: block.shape, number: numberAt(block.numbers, best.element) },
      value: polynomial ? evaluate(polynomial, best.at) : blended,
    };
  };
}
