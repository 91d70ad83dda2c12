import { COVER_FLOATS } from "../../core/cuts/covers";
import { FACET_WORDS } from "../../core/cuts/facets";
import type { ChunkSummary } from "../../core/dataset/manifest";
import { coefficientCount } from "../../core/element/lattice";
import { dimensionOf } from "../../core/element/shapes";
import type { View } from "../../core/view/schema";
import type { PassName } from "../../shaders/generators/programs";
import type { Shot } from "../passes/frame";
import { takesFacets } from "./plan";
import type { Item, Scene } from "./scene";

/** Small meshes are left alone: whoever opens one is cutting it before a rehearsal would be over. */
const LEAST_BYTES = 2 ** 18;
const REST_MS = 300;

const bytesIn = (chunks: ChunkSummary[]) => chunks.reduce((sum, { bytes }) => sum + bytes, 0);

/** One element with no size, of the kind that a chunk holds. */
function blankItem({ quantity }: Scene, chunk: ChunkSummary, pass: PassName, records?: Float32Array): Item {
  const { block, degree, affine } = chunk;
  const shape = chunk.shape === "polyhedron" ? "tetrahedron" : chunk.shape === "polygon" ? "triangle" : chunk.shape;
  const size = coefficientCount(shape, degree);
  const one = () => new Uint32Array(1);
  const index = degree === 1 ? new Uint32Array(size) : null;
  const centres = chunk.shape === "polygon" ? new Float64Array(3) : undefined;
  const set = { shape, degree, affine, count: 1, points: new Float64Array(3 * size), index, owners: one(), centres };
  const stored = quantity && chunk.fields.at(quantity.slot);
  const components = quantity?.field.componentNames.length ?? 0;
  const box = { min: chunk.box.min, max: chunk.box.min };
  const labels = { chunk: null, block, box, numbers: null, ids: one(), references: one() };
  return {
    part: { ...labels, set, pass, records, carry: (field) => field },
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

/** What to draw until the first chunk comes: nothing to see, with the shaders that the surface will need. */
export function standInFor(scene: Scene, view: View): Scene {
  const { manifest, planes, quantity } = scene;
  const faces = manifest.chunks.filter(({ role, shape }) => role === "surface" && dimensionOf(shape) === 2);
  const isPlain = view.showSurface && planes.length === 0 && !quantity?.field.isDerived;
  return isPlain && bytesIn(faces) >= LEAST_BYTES
    ? { ...scene, items: [blankItem(scene, faces[0], "surface")] }
    : scene;
}

/** Next to nothing, drawn with the shaders that the first cut of a scene will need. Null when there is no call for it. */
function rehearsalOf(scene: Scene): Scene | null {
  const volume = scene.manifest.chunks.filter(({ role }) => role === "volume");
  if (bytesIn(volume) < LEAST_BYTES || scene.quantity?.field.isDerived) return null;
  const section = takesFacets(scene.manifest)
    ? blankItem(scene, volume[0], "facet", new Float32Array(FACET_WORDS))
    : blankItem(scene, volume[0], "section", new Float32Array(COVER_FLOATS));
  const clipped = scene.items
    .filter(({ part }) => part.pass === "surface")
    .slice(0, 1)
    .map(({ part, field }) => ({
      part: { ...part, set: { ...part.set, count: 1 }, ids: part.ids.slice(0, 1) },
      field,
      clippedBy: 1,
    }));
  return { ...scene, items: [section, ...clipped] };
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
