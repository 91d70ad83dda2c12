// A cheaper picture of the same scene, for while the camera moves.
import { Clusters, canCluster, clustered } from "../../core/patches/clusters";
import { gatherRows } from "../../core/rows";
import { lensOf } from "../../core/view/camera";
import { shrinkOf } from "../../core/view/layers";
import type { Camera } from "../../core/view/schema";
import type { Work } from "../../core/work";
import type { Shot } from "../passes/frame";
import { settingsOf, type Item, type Part, type Scene, type SceneLayer } from "./scene";
import { referencesShown } from "./shown";

/** Of each side of the picture. */
const RESOLUTION = 0.5;
/** In CSS pixels at the target, give or take a fifth: vertices that are this near each other become one. */
const CLUSTER_PIXELS = 10;
/** A layer with fewer patches is drawn as it is. */
const LEAST_PATCHES = 20_000;
/** Curved elements are then within two pixels. */
const TESSELLATION_LEVEL = 3;

const isPlain = ({ part, formula, trim }: Item): boolean =>
  part.pass === "surface" && canCluster(part.set) && !formula && !trim;

function* coarse(scene: Scene, side: number, shown: Map<SceneLayer, boolean[]>): Work<Scene> {
  const made = new Map<SceneLayer, Map<Part, Pick<Item, "part" | "field">>>();
  for (const layer of scene.layers.filter((each) => shrinkOf(settingsOf(scene.view, each)) === 0)) {
    const items = scene.items.filter((item) => item.layer === layer && isPlain(item) && !item.copy);
    if (items.reduce((sum, { part }) => sum + part.set.count, 0) < LEAST_PATCHES) continue;
    const [clusters, own] = [new Clusters(side), new Map<Part, Pick<Item, "part" | "field">>()];
    const flags = shown.get(layer) ?? [];
    made.set(layer, own);
    for (const { part, field } of items) {
      const { set, carry, kept } = clustered(part.set, clusters, (patch) => flags[part.references[patch]]);
      const [ids, references] = [part.ids, part.references].map((rows) => gatherRows(rows, 1, kept));
      yield void own.set(part, { part: { ...part, set, ids, references, flat: [] }, field: field && carry(field) });
    }
  }
  return { ...scene, items: scene.items.map((item) => ({ ...item, ...made.get(item.layer)?.get(item.part) })) };
}

const known = new WeakMap<Scene, { key: string; scene: Scene }>();

export function* draftOf({ scene, view, lens, pixelRatio }: Shot, camera: Camera): Work<Shot> {
  const side = 2 ** (Math.round(2 * Math.log2(CLUSTER_PIXELS * pixelRatio * lens.pixel)) / 2);
  const shown = referencesShown(scene, view);
  const key = [side, ...[...shown.values()].map((flags) => flags.map(Number).join(""))].join();
  if (known.get(scene)?.key !== key) known.set(scene, { key, scene: yield* coarse(scene, side, shown) });
  const [width, height] = [lens.width, lens.height].map((pixels) => Math.ceil(RESOLUTION * pixels));
  return {
    scene: known.get(scene)?.scene ?? scene,
    view: {
      ...view,
      tessellation: { ...view.tessellation, level: Math.min(view.tessellation.level, TESSELLATION_LEVEL) },
    },
    lens: lensOf(camera, width, height),
    pixelRatio: RESOLUTION * pixelRatio,
    isDraft: true,
  };
}
