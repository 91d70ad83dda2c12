import { COVER_FLOATS } from "../../core/cuts/covers";
import { FACET_WORDS } from "../../core/cuts/facets";
import type { ChunkSummary } from "../../core/dataset/manifest";
import { coefficientCount } from "../../core/element/lattice";
import type { PatchShape } from "../../core/element/shapes";
import type { Shot } from "../passes/frame";
import { takesFacets } from "./plan";
import type { Item, Scene } from "./scene";

/** Small meshes are left alone: whoever opens one is cutting it before a rehearsal would be over. */
const LEAST_CELL_BYTES = 2 ** 18;
const REST_MS = 300;

/** A section of one cell with no size, of the kind that a chunk holds. */
function blankSection({ manifest, quantity }: Scene, chunk: ChunkSummary): Item {
  const { block, box, degree, affine } = chunk;
  const shape = chunk.shape === "polyhedron" ? "tetrahedron" : (chunk.shape as PatchShape);
  const size = coefficientCount(shape, degree);
  const one = () => new Uint32Array(1);
  const index = degree === 1 ? new Uint32Array(size) : null;
  const set = { shape, degree, affine, count: 1, points: new Float64Array(3 * size), index, owners: one() };
  const stored = quantity && chunk.fields.at(quantity.slot);
  const components = quantity?.field.componentNames.length ?? 0;
  const [pass, floats] = takesFacets(manifest)
    ? (["facet", FACET_WORDS] as const)
    : (["section", COVER_FLOATS] as const);
  const labels = { chunk: null, block, box, numbers: null, ids: one(), references: one() };
  return {
    part: { ...labels, set, pass, records: new Float32Array(floats), carry: (field) => field },
    field: stored
      ? {
          degree: stored.degree,
          components,
          pooled: stored.fromNodes && index !== null,
          values: new Float64Array(components * coefficientCount(shape, stored.degree)),
        }
      : null,
    clippedBy: 0,
  };
}

/** Next to nothing, drawn with the shaders that the first cut of a scene will need. Null when there is no call for it. */
function rehearsalOf(scene: Scene): Scene | null {
  const volume = scene.manifest.chunks.filter(({ role }) => role === "volume");
  if (volume.reduce((sum, { bytes }) => sum + bytes, 0) < LEAST_CELL_BYTES || scene.quantity?.field.isDerived)
    return null;
  const clipped = scene.items
    .filter(({ part }) => part.pass === "surface")
    .slice(0, 1)
    .map(({ part, field }) => ({
      part: { ...part, set: { ...part.set, count: 1 }, ids: part.ids.slice(0, 1) },
      field,
      clippedBy: 1,
    }));
  return { ...scene, items: [blankSection(scene, volume[0]), ...clipped] };
}

/** Compiles the shaders of a first cut while someone looks at the first picture. */
export class Rehearsal {
  private timer: ReturnType<typeof setTimeout> | undefined;
  private done = "";

  constructor(private readonly draw: (shot: Shot) => Promise<void>) {}

  after(shot: Shot): void {
    this.cancel();
    const { manifest, quantity, planes } = shot.scene;
    const key = JSON.stringify([manifest.digest, quantity?.slot]);
    const scene = key !== this.done && planes.length === 0 && rehearsalOf(shot.scene);
    if (!scene) return;
    this.timer = setTimeout(() => {
      this.done = key;
      // What fails here fails again, and is reported, when it is really drawn.
      this.draw({ ...shot, scene }).catch(() => {});
    }, REST_MS);
  }

  cancel(): void {
    clearTimeout(this.timer);
  }
}
