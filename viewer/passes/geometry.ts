import type { DataBuffer } from "@babylonjs/core/Buffers/dataBuffer";
import { PIECE_FLOATS } from "../../core/close-up/piece-records";
import { COVER_FLOATS } from "../../core/cuts/covers";
import { FACET_WORDS } from "../../core/cuts/facets";
import { BOX_FLOATS } from "../../core/cuts/iso-boxes";
import { THIN_BOX_FLOATS } from "../../core/cuts/thin-boxes";
import { ARROW_FLOATS } from "../../core/patches/arrows";
import { boxCentre, dot } from "../../core/vector";
import { inSlices } from "../../core/work";
import { geometrySource, marksUnsolved } from "../../shaders/generators/programs";
import type { Gpu } from "../gpu/gpu";
import type { Bindings } from "../gpu/programs";
import type { Rectangle, TexelTarget } from "../gpu/targets";
import { MARKER_FLOATS } from "../scene/markers";
import { paced } from "../scene/pacing";
import { closeUpsOf } from "./close-ups";
import { drawsOf, type Draw } from "./draws";
import { depthRanges, frameUniforms, type Shot } from "./frame";
import { Marks, noteInexact, type InexactElements } from "./inexact";
import { capacityOf, tessellate, type Tessellation } from "./tessellation";
import { together } from "./together";

const FLOATS_PER_PIECE = {
  facet: FACET_WORDS,
  marker: MARKER_FLOATS,
  arrow: ARROW_FLOATS / 2,
  section: COVER_FLOATS,
  thinSection: COVER_FLOATS,
  isosurface: BOX_FLOATS,
  thinIsosurface: THIN_BOX_FLOATS,
  closeUp: PIECE_FLOATS,
};

/** How many triangles a surface or some facets have, or how many rectangles anything else. */
function pieceCount({ pass, records, item }: Draw, tessellation?: Tessellation): number {
  const { shape, count } = item.part.set;
  if (pass !== "surface" && pass !== "curve") return (records?.length ?? 0) / FLOATS_PER_PIECE[pass];
  return tessellation?.subElements ?? (shape === "quadrilateral" ? 2 : 1) * count;
}

/** Near ones first, so that the depth test spares the fragments behind them. */
function nearestFirst({ lens }: Shot, draws: Draw[]): Draw[] {
  const depthOf = ({ item }: Draw) => dot(boxCentre(item.part.box), lens.forward);
  return draws.toSorted((a, b) => depthOf(a) - depthOf(b));
}

/** All that the texels depend on besides the scene. While it stays the same, shading alone is redone. */
export const geometryKey = ({ scene, view, lens, pixelRatio }: Shot): string =>
  JSON.stringify([
    lens,
    pixelRatio,
    view.shrink,
    view.tessellation,
    view.shading === "flat",
    view.hiddenReferences,
    // A derived field pays for its slope only when isolines need it.
    scene.quantity?.field.isDerived && view.isolines.mode !== "off",
  ]);

const materialOf = (gpu: Gpu, { pass, variant }: Draw, isAhead = false) =>
  gpu.material(pass + JSON.stringify(variant), "texels", () => geometrySource(pass, variant), isAhead);

/** Starts to compile the materials of a shot that nobody waits for yet. */
export const compileAhead = (gpu: Gpu, shot: Shot): Promise<unknown>[] =>
  drawsOf(gpu, shot).map((draw) => materialOf(gpu, draw, true));

/** Records a tile's draws into a target. The function that it gives tells, after the frame, what was not drawn exactly. */
export type Fill = (target: TexelTarget) => () => Promise<InexactElements>;

/** Makes the close-ups of a tile, tessellates for it and uploads, in slices, what is new. */
export async function prepareGeometry(gpu: Gpu, shot: Shot, tile: Rectangle): Promise<Fill> {
  const closeUps = await paced(closeUpsOf(shot, tile));
  const draws = nearestFirst(shot, drawsOf(gpu, shot, closeUps));
  const frames = depthRanges(shot).map((range, n) =>
    gpu.buffers.uniform(`frame ${n}`, frameUniforms(shot, tile, range)),
  );
  const marked = draws.map(({ pass, variant, item }) => (marksUnsolved(pass, variant) ? item.part.set.count : 0));
  const marks = new Marks(gpu, "unsolved", marked);
  const bound: Bindings[] = [];
  const bind = (n: number) =>
    (bound[n] = { ...draws[n].bindings(capacityOf(draws[n]), marks.starts[n]), inexact: marks.buffer });
  async function upload(): Promise<Map<Draw, Tessellation>> {
    const results = await tessellate(gpu, draws, frames[0]);
    await gpu.allocating(() => paced(inSlices(draws.length, 1, bind)));
    return results;
  }
  const [materials, tessellations] = await together(Promise.all(draws.map((draw) => materialOf(gpu, draw))), upload());

  function inexactElements(unsolved: number[][]): InexactElements {
    const found: InexactElements = new Map();
    shot.scene.items.forEach(({ part }, n) => {
      noteInexact(found, shot, part, part.flat ?? [], "flat");
      noteInexact(found, shot, part, [...(part.capped ?? []), ...(closeUps[n]?.capped ?? [])], "capped");
    });
    draws.forEach((draw, n) => {
      noteInexact(found, shot, draw.item.part, tessellations.get(draw)?.capped ?? [], "capped");
      noteInexact(found, shot, draw.item.part, unsolved[n], "unsolved");
    });
    return found;
  }

  function drawAll(frame: DataBuffer): void {
    draws.forEach((draw, n) => {
      const [bindings, count] = [{ ...bound[n], frame }, pieceCount(draw, tessellations.get(draw))];
      if (count === 0) return;
      if (["surface", "facet"].includes(draw.pass)) materials[n].drawTriangles(count, bindings);
      else materials[n].drawRectangles(count, bindings, gpu.rectangleIndex(count));
    });
  }

  return (target) => {
    marks.clear();
    frames.forEach((frame, n) => target.fill(() => drawAll(frame), n > 0));
    const unsolved = marks.read();
    return async () => inexactElements(await unsolved);
  };
}
