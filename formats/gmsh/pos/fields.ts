import { InputError } from "../../../core/input-error";
import type { Field, FieldPart, Mesh } from "../../../core/mesh/model";
import { usualComponentNames } from "../../common/components";
import type { Placement, Support } from "./geometry";
import type { ElementList } from "./view";

/** Views on different elements are each padded to the whole mesh, which must not take memory out of all proportion. */
const MAX_PADDING = 2 ** 24;

/** The field of each support, at the step that it asks for. */
export function fieldsOf(
  shown: (Support & { step: number })[],
  { mesh, placements }: { mesh: Mesh; placements: Map<ElementList, Placement> },
  file: string,
): Field[] {
  let room = shown
    .flatMap(({ lists }) => lists)
    .reduce((sum, { coordinates, values }) => sum + 16 * (coordinates.length + values.length), MAX_PADDING);

  function partsOf(list: ElementList, step: number): FieldPart[] {
    const { count, layout, components, values } = list;
    const { blocks, elements } = placements.get(list) as Placement;
    const [width, stride] = [layout.size * components, values.length / count];
    const parts = new Map<number, FieldPart>();
    for (let row = 0; row < count; row++) {
      let part = parts.get(blocks[row]);
      if (!part) {
        const length = mesh.blocks[blocks[row]].count * width;
        room -= length;
        if (room < 0)
          throw new InputError(file, null, "too many of its views lie on elements of their own; save fewer in a file");
        const isConstant = layout.shape === "point";
        part = { block: blocks[row], layout: isConstant ? null : layout, values: new Float64Array(length).fill(NaN) };
        parts.set(blocks[row], part);
      }
      const [from, to] = [row * stride + step * width, elements[row] * width];
      for (let n = 0; n < width; n++) part.values[to + n] = values[from + n];
    }
    return [...parts.values()];
  }

  return shown.map(({ name, lists, step }) => {
    const { components } = lists[0];
    const parts = lists.flatMap((list) => (step < list.steps ? partsOf(list, step) : []));
    return { name, components, componentNames: usualComponentNames(components), parts };
  });
}
