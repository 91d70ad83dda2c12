// While a plane is dragged, the layers before it stay as they are. Their texels are kept, and only the rest is drawn.
import { encodingOf } from "../gpu/encoding";
import type { Gpu } from "../gpu/gpu";
import { TexelTarget } from "../gpu/targets";
import type { Item } from "../scene/scene";
import { depthRanges, originOf, type Shot } from "./frame";
import { geometryKey, type Geometry } from "./geometry";

/** Fewer are drawn again about as soon as they are copied. */
const LEAST_PATCHES = 20_000;

/** All that the texels of a shot's first items depend on, besides those items. */
function keyOf(shot: Shot, count: number): string {
  const { scene } = shot;
  const layers = [...new Set(scene.items.slice(0, count).flatMap(({ layer, host }) => [layer, host]))];
  const encodings = layers.map(({ quantity }) => quantity && encodingOf(quantity));
  return JSON.stringify([
    geometryKey({ ...shot, scene: { ...scene, layers } }),
    encodings,
    originOf(scene),
    depthRanges(shot),
  ]);
}

const isAlike = (item: Item, other: Item | undefined): boolean =>
  other?.part === item.part &&
  other.field === item.field &&
  other.formula === item.formula &&
  [item, other].every(({ clippedBy, trim, copy }) => clippedBy === 0 && !trim && !copy);

/** How many items, of whole layers, two shots begin with and draw alike. */
function commonStart(shot: Shot, before: Shot): number {
  const { items } = shot.scene;
  const differing = items.findIndex((item, n) => !isAlike(item, before.scene.items.at(n)));
  const count = differing < 0 ? items.length : items.findIndex(({ layer }) => layer === items[differing].layer);
  return keyOf(shot, count) === keyOf(before, count) ? count : 0;
}

export class Backdrop {
  private kept: { target: TexelTarget; count: number } | null = null;

  constructor(private readonly gpu: Gpu) {}

  /**
   * Records a shot's opaque texels. `before` is the one whose texels are in the target, if all of it was exact. True
   * when some were not drawn again.
   */
  fill(target: TexelTarget, geometry: Geometry, shot: Shot, before: Shot | null): boolean {
    const count = before && depthRanges(shot).length === 1 ? commonStart(shot, before) : 0;
    const patches = shot.scene.items.slice(0, count).reduce((sum, { part }) => sum + part.set.count, 0);
    if (this.kept?.count !== count) this.drop();
    if (patches < LEAST_PATCHES) {
      geometry.fillOpaque(target, [0, 0]);
      return false;
    }
    if (this.kept) target.copyFrom(this.kept.target);
    else {
      if (before?.scene.items.length !== count) geometry.fillItems(target, 0, count);
      this.kept = { target: new TexelTarget(this.gpu.engine, target.size), count };
      this.kept.target.copyFrom(target);
    }
    geometry.fillItems(target, count, Infinity);
    return true;
  }

  drop(): void {
    this.kept?.target.dispose();
    this.kept = null;
  }
}
