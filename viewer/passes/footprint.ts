// Where on the screen things can be. A software GPU takes as long over the background as over the model.
import { patchReader } from "../../core/patches/patch-set";
import { boxCorners, boxOf, type Box } from "../../core/vector";
import { projectPoint } from "../../core/view/camera";
import { onCopy } from "../../core/view/copies";
import { shrinkOf } from "../../core/view/layers";
import { passOf } from "../../shaders/passes/geometry";
import type { Rectangle } from "../gpu/targets";
import { settingsOf, type Item, type Part, type SceneLayer } from "../scene/scene";
import { referencesShown } from "../scene/shown";
import type { Shot } from "./frame";

/** In pixels: covers are grown a little, and vertices are rounded. */
const MARGIN = 3;

const shownBoxes = new WeakMap<Part, { key: string; box: Box }>();

/** Around the patches that are shown, since the hidden walls of a wind tunnel share their chunks with the body. */
function shownBox(part: Part, shown: boolean[], key: string): Box {
  const known = shownBoxes.get(part);
  if (known?.key === key) return known.box;
  const [geometryOf, box] = [patchReader(part.set), boxOf([])];
  for (let patch = 0; patch < part.set.count; patch++) {
    const points = shown[part.references[patch]] ? geometryOf(patch).coefficients : [];
    for (let at = 0; at < points.length; at++) {
      if (points[at] < box.min[at % 3]) box.min[at % 3] = points[at];
      if (points[at] > box.max[at % 3]) box.max[at % 3] = points[at];
    }
  }
  shownBoxes.set(part, { key, box });
  return box;
}

/** The least and the greatest pixel, from the bottom left. Null when part of the box is behind the eye. */
function onScreen({ lens }: Shot, { copy }: Item, box: Box): Box | null {
  const seen = boxCorners(box).map((corner) => projectPoint(lens, onCopy(copy, corner)));
  return seen.includes(null)
    ? null
    : boxOf(seen.flatMap((point) => (point ? [point.x, lens.height - point.y, 0] : [])));
}

/** False only for an item that is sure to be outside a tile. */
export function mayShow(shot: Shot, item: Item, { x, y, width, height }: Rectangle): boolean {
  // The one blank element of a rehearsal must be drawn wherever it is.
  const pixels =
    passOf(item.part.pass).hasWidth || item.part.set.count === 1 ? null : onScreen(shot, item, item.part.box);
  if (!pixels) return true;
  const { min, max } = pixels;
  return !(max[0] < x - MARGIN || max[1] < y - MARGIN || min[0] > x + width + MARGIN || min[1] > y + height + MARGIN);
}

/** A rectangle outside which a layer has no pixel. Null when that could be anywhere, or nowhere. */
export function footprintOf(shot: Shot, layer: SceneLayer): Rectangle | null {
  const { scene, view, lens } = shot;
  const items = scene.items.filter((item) => item.layer === layer);
  if (items.some(({ part }) => passOf(part.pass).hasWidth)) return null;
  const shown = referencesShown(scene, view).get(layer) ?? [];
  const key = shown.includes(false) && shrinkOf(settingsOf(view, layer)) === 0 ? shown.map(Number).join("") : null;
  const pixels: number[] = [];
  for (const item of items) {
    const box = key && item.part.pass === "surface" ? shownBox(item.part, shown, key) : item.part.box;
    const own = box.min[0] <= box.max[0] ? onScreen(shot, item, box) : undefined;
    if (own === null) return null;
    if (own) pixels.push(...own.min, ...own.max);
  }
  const { min, max } = boxOf(pixels);
  const [x, y] = min.map((low) => Math.max(0, Math.floor(low) - MARGIN));
  const width = Math.min(lens.width, Math.ceil(max[0]) + MARGIN) - x;
  const height = Math.min(lens.height, Math.ceil(max[1]) + MARGIN) - y;
  return width > 0 && height > 0 ? { x, y, width, height } : null;
}
