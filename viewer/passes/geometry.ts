import { COVER_FLOATS } from "../../core/cuts/covers";
import { BOX_FLOATS } from "../../core/cuts/iso-boxes";
import { ARROW_FLOATS } from "../../core/patches/arrows";
import { geometrySource } from "../../shaders/programs";
import type { Gpu } from "../gpu/gpu";
import type { Rectangle, TexelTarget } from "../gpu/targets";
import { drawsOf, type Draw } from "./draws";
import { frameUniforms, type Shot } from "./frame";
import { capacityOf, isTessellated, tessellate } from "./tessellation";

const RECORD_FLOATS = { marker: 4, section: COVER_FLOATS, isosurface: BOX_FLOATS };

function vertexCount(draw: Draw, subElements: Uint32Array): number {
  const { pass, set, records } = draw.item.part;
  if (pass === "arrow") return (9 * (records?.length ?? 0)) / ARROW_FLOATS;
  if (pass !== "surface" && pass !== "curve") return (6 * (records?.length ?? 0)) / RECORD_FLOATS[pass];
  if (isTessellated(draw)) return (pass === "curve" ? 6 : 3) * subElements[draw.number];
  return (set.shape === "triangle" ? 3 : 6) * set.count;
}

/** All that the texels depend on besides the scene. While it stays the same, shading alone is redone. */
export const geometryKey = ({ scene, view, lens, pixelRatio }: Shot): string =>
  JSON.stringify([
    lens,
    pixelRatio,
    view.shrink,
    view.tessellation.level,
    view.shading === "flat",
    view.hiddenReferences,
    // A derived field pays for its slope only when isolines need it.
    scene.quantity?.field.isDerived && view.isolines.mode !== "off",
  ]);

/** Tessellates for a tile, and returns the function that records its draws into a target. */
export async function prepareGeometry(gpu: Gpu, shot: Shot, tile: Rectangle): Promise<(target: TexelTarget) => void> {
  const draws = drawsOf(gpu, shot, frameUniforms(shot, tile));
  const materialOf = ({ item: { part }, variant }: Draw) =>
    gpu.material(part.pass + JSON.stringify(variant), () => geometrySource(part.pass, variant));
  const [materials, subElements] = await Promise.all([Promise.all(draws.map(materialOf)), tessellate(gpu, draws)]);
  return (target) =>
    target.fill(() =>
      draws.forEach((draw, n) => {
        const [bindings, vertices] = [draw.bindings(capacityOf(draw)), vertexCount(draw, subElements)];
        if (vertices > 0) materials[n].draw(vertices, bindings);
      }),
    );
}
