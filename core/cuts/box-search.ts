import type { Polynomial } from "../element/bernstein";
import { proportionsOf } from "../element/proportions";
import { only, type SubPatches } from "../patches/patch-set";
import { addCellBox } from "./cell-box";
import { BOX, addIsoBoxes, stoutBox, type Level } from "./iso-boxes";
import { Records } from "./records";
import { THIN_BOX, thinBox } from "./thin-boxes";

/** Boxes that a chunk may spend on its isosurface, which sets how finely each of its cells is divided. */
const BOX_BUDGET = 1 << 17;
/** What fits in the default limit of 128 MiB for one binding. */
const MAX_FLOATS_IN_DRAW = 1 << 25;
const BOX_KINDS = [
  { pass: "isosurface", floats: BOX.words, planBox: stoutBox },
  { pass: "thinIsosurface", floats: THIN_BOX.words, planBox: thinBox },
] as const;

/** Gathers the boxes in which pixels search for an isosurface, for stout and thin cells apart. */
export class BoxSearch {
  private readonly halvings: number;
  private readonly kinds = BOX_KINDS.map((kind) => ({
    ...kind,
    patches: [] as number[],
    capped: [] as number[],
    boxes: new Records(),
  }));

  /** For `count` cells, from that many `chunks`. */
  constructor(count: number, chunks = 1) {
    this.halvings = Math.max(3, Math.min(12, Math.floor(1.5 * Math.log2((BOX_BUDGET * chunks) / 8 / count))));
  }

  /** Without `values`, the cell is only counted as one whose isosurface could not be bounded. */
  add(patch: number, geometry: Polynomial, values: Polynomial | null, level: Level): void {
    const kind = proportionsOf(geometry);
    const { patches, capped, boxes, planBox } = this.kinds[Number(kind === "thin")];
    const place = patches.push(patch) - 1;
    if (kind === "flat") return;
    const { component, value } = level;
    const isPlain = kind === "stout" && values && component !== null && !level.slack;
    if (isPlain && addCellBox(boxes, place, [geometry, values], { component, value })) return;
    if (!values || !addIsoBoxes(boxes, place, [geometry, values], level, { halvings: this.halvings, planBox }))
      capped.push(place);
  }

  cutsOf(cells: SubPatches) {
    return this.kinds.flatMap(({ pass, floats, patches, capped, boxes }) => {
      const [searched, records] = [only(cells, patches), boxes.done()];
      const size = floats * Math.floor(MAX_FLOATS_IN_DRAW / floats);
      return Array.from({ length: Math.max(1, Math.ceil(records.length / size)) }, (_, n) => ({
        ...searched,
        ...{ pass, capped, records: records.subarray(n * size, (n + 1) * size) },
      }));
    });
  }
}
