// A threshold's shell is made chunk by chunk, and so has faces inside it where two chunks meet. They would show in a
// see-through layer.
import { faceKey } from "../../core/cuts/face-key";
import { cornerFinder } from "../../core/cuts/shell";
import { inSlices, type Work } from "../../core/work";
import type { Item, Part, Scene } from "./scene";

const keysByPart = new WeakMap<Part, Float64Array>();

function* keysOf(part: Part): Work<Float64Array> {
  const known = keysByPart.get(part);
  if (known) return known;
  const [{ set, references }, cornersOf] = [part, cornerFinder(part.set)];
  const keys = new Float64Array(set.count);
  yield* inSlices(set.count, 4096, (patch) => (keys[patch] = faceKey(set.points, cornersOf(patch), references[patch])));
  keysByPart.set(part, keys);
  return keys;
}

/** Kept so that a part's buffers stay on the GPU while the same faces are hidden. */
const mended = new WeakMap<Part, Part>();

/** `hidden` is a reference that no layer shows. */
function without(part: Part, isSeam: (patch: number) => boolean, hidden: number): Part {
  const references = part.references.map((reference, patch) => (isSeam(patch) ? hidden : reference));
  const same = [part, mended.get(part)].find((other) => other?.references.every((own, n) => own === references[n]));
  return same ?? (mended.set(part, { ...part, references, ids: part.ids.slice() }).get(part) as Part);
}

export function* withoutSeams(scene: Scene): Work<Scene> {
  const replaced = new Map<Item, Item>();
  for (const layer of scene.layers) {
    const solid = scene.items.filter((item) => item.layer === layer && item.part.isTrimmed === false);
    const [keys, uses] = [[] as Float64Array[], new Map<number, number>()];
    for (const { part } of solid.length > 1 ? solid : []) {
      const own = yield* keysOf(part);
      yield* inSlices(own.length, 8192, (patch) => uses.set(own[patch], (uses.get(own[patch]) ?? 0) + 1));
      keys.push(own);
    }
    for (const [n, own] of keys.entries()) {
      const part = without(solid[n].part, (patch) => uses.get(own[patch]) === 2, layer.step.manifest.references.length);
      yield void replaced.set(solid[n], { ...solid[n], part });
    }
  }
  return { ...scene, items: scene.items.map((item) => replaced.get(item) ?? item) };
}
