import { boxWithCopies, copiesOf } from "../../core/view/copies";
import type { Scene } from "./scene";

/** A copy is the same parts, drawn through a lens that has been moved the other way. */
export function withCopies(scene: Scene): Scene {
  const copies = copiesOf(scene.view.copies);
  if (copies.length === 0) return scene;
  const items = scene.items.flatMap((item) => [item, ...copies.map((copy) => ({ ...item, copy }))]);
  return { ...scene, items, box: boxWithCopies(scene.box, copies) };
}
