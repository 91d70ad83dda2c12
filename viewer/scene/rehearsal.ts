import { COVER } from "../../core/cuts/covers";
import { FACET_CORNER } from "../../core/cuts/facets";
import { BOX } from "../../core/cuts/iso-boxes";
import type { ChunkSummary } from "../../core/dataset/manifest";
import { coefficientCount } from "../../core/element/lattice";
import { dimensionOf } from "../../core/element/shapes";
import { shownReferences } from "../../core/view/references";
import type { PassName } from "../../shaders/passes/geometry";
import type { Shot } from "../passes/frame";
import { isCellwise, takesFacets } from "./products";
import type { Item, Scene, SceneLayer } from "./scene";

/** Small meshes are left alone: whoever opens one is cutting it before a rehearsal would be over. */
const LEAST_BYTES = 2 ** 18;
const REST_MS = 300;

const bytesIn = (chunks: ChunkSummary[]) => chunks.reduce((sum, { bytes }) => sum + bytes, 0);

/** The first surface on show, unless a derived field colours it, whose shaders depend on the elements themselves. */
const surfaceIn = ({ layers }: Scene) =>
  layers.find(
    ({ settings: { kind, visible, dataset }, quantity }) =>
      kind === "surface" && visible && !dataset && !quantity?.field.isDerived,
  );

/** One element with no size, of the kind that a chunk holds. */
function blankItem(layer: SceneLayer, chunk: ChunkSummary, pass: PassName, records?: Float32Array): Item {
  const { quantity } = layer;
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
  const shown = Math.max(0, shownReferences(layer.step.manifest.references, layer.settings).indexOf(true));
  const labels = { chunk: null, block, box, numbers: null, ids: one(), references: Uint32Array.of(shown) };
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
    layer,
    host: layer,
  };
}

/** What to draw until the first chunk comes: nothing to see, with the shaders that the surface will need. */
export function standInFor(scene: Scene): Scene {
  const faces = scene.manifest.chunks.filter(({ role, shape }) => role === "surface" && dimensionOf(shape) === 2);
  const layer = scene.planes.length === 0 && bytesIn(faces) >= LEAST_BYTES && surfaceIn(scene);
  return layer ? { ...scene, items: [blankItem(layer, faces[0], "surface")] } : scene;
}

function blankSection(layer: SceneLayer, chunk: ChunkSummary): Item {
  const { step, quantity } = layer;
  if (takesFacets(step.manifest)) return blankItem(layer, chunk, "facet", new Float32Array(3 * FACET_CORNER.words));
  return chunk.shape === "polyhedron" && (!quantity || isCellwise(step, quantity))
    ? blankItem(layer, { ...chunk, shape: "triangle" }, "polygonSection")
    : blankItem(layer, chunk, "section", new Float32Array(COVER.words));
}

/** Of a stored scalar that is searched for at each pixel. Its shader is the slowest to compile. */
function blankIsosurface(layer: SceneLayer, chunk: ChunkSummary): Item[] {
  const { quantity } = layer;
  const item = blankItem(layer, chunk, "isosurface", new Float32Array(BOX.words));
  const { part, field } = item;
  if (!field || !quantity || field.components > 1 || field.degree < (chunk.affine ? 2 : 1)) return [];
  const own = { ...layer, subject: quantity };
  return [{ ...item, layer: own, host: own, part: { ...part, level: { component: 0, value: 0, field } } }];
}

/** Next to nothing, drawn with the shaders that the first cut of a scene will need. Null when there is no call for it. */
function rehearsalOf(scene: Scene): Scene | null {
  const volume = scene.manifest.chunks.filter(({ role }) => role === "volume");
  const layer = surfaceIn(scene);
  if (bytesIn(volume) < LEAST_BYTES || !layer) return null;
  const section = blankSection(layer, volume[0]);
  const clipped = scene.items
    .filter((item) => item.layer === layer && item.part.pass === "surface")
    .slice(0, 1)
    .map(({ part, ...item }) => ({
      ...item,
      part: { ...part, set: { ...part.set, count: 1 }, ids: part.ids.slice(0, 1) },
      clippedBy: 1,
    }));
  const isosurfaces = blankIsosurface(layer, volume[0]);
  const layers = [...scene.layers, ...isosurfaces.map((item) => item.layer)];
  return { ...scene, layers, items: [section, ...clipped, ...isosurfaces] };
}

/** Compiles the shaders of a first cut while someone looks at the first picture. */
export class Rehearsal {
  private timer: ReturnType<typeof setTimeout> | undefined;
  private done = "";

  constructor(private readonly draw: (shot: Shot) => Promise<void>) {}

  after(shot: Shot): void {
    this.cancel();
    const { manifest, planes } = shot.scene;
    const key = JSON.stringify([manifest.digest, surfaceIn(shot.scene)?.quantity?.slot]);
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
