import { numberIn } from "../../core/dataset/chunk";
import { extremePlace } from "../../core/element/extremes";
import { positionAt } from "../../core/element/geometry";
import { countingUp } from "../../core/mesh/spatial-order";
import { patchReader, wholeChunk } from "../../core/patches/patch-set";
import { polyPatches } from "../../core/patches/poly-patches";
import type { Quantity } from "../../core/view/quantity";
import type { ElementPick } from "../../core/view/schema";
import type { StepData } from "../data/step-data";
import { paced } from "../scene/pacing";
import { advance, wholeChunks } from "./chunks";
import type { TaskControl } from "../../core/work";

/** Where a stored field is highest or, with `sign` -1, lowest. Only the chunks whose bounds can hold that are read. */
export async function findExtreme(
  step: StepData,
  { slot, component }: Pick<Quantity, "slot" | "component">,
  sign: 1 | -1,
  control: TaskControl = {},
): Promise<{ pick: ElementPick; value: number } | null> {
  const { manifest } = step;
  const candidates = wholeChunks(manifest)
    .flatMap((summary) => {
      const range = summary.fields[slot]?.bounds.at(component ?? -1);
      return range ? [{ summary, bound: sign > 0 ? range[1] : -range[0] }] : [];
    })
    .sort((a, b) => b.bound - a.bound);
  let best: { pick: ElementPick; value: number } | null = null;
  for (const [done, { summary, bound }] of candidates.entries()) {
    if (best && bound <= sign * best.value) break;
    advance(control, done, candidates.length);
    const [geometry, field] = await Promise.all([step.geometry(summary.chunk), step.field(summary.chunk, slot)]);
    if (!field) continue;
    const { poly, points } = geometry;
    const { set, carry } = poly
      ? await paced(polyPatches(poly, points, Array.from(countingUp(summary.count))))
      : wholeChunk(summary, geometry);
    const found = extremePlace({ count: set.count, read: patchReader(set, carry(field)) }, component, sign);
    if (!found || (best && sign * found.value <= sign * best.value)) continue;
    const { block, shape } = summary;
    const number = numberIn(manifest.blocks[block], geometry, set.owners[found.element]);
    const point = positionAt(patchReader(set)(found.element), found.at);
    best = { pick: { block, shape, number, at: poly ? [0, 0, 0] : found.at, point }, value: found.value };
  }
  return best;
}
