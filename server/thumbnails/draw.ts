// Draws a dataset's first view without a GPU or a browser, which a server may well lack.
import { decodeField, decodeGeometry } from "../../core/dataset/chunk";
import { INDEX_RESOURCE, type ChunkSummary, type DatasetIndex, type Manifest } from "../../core/dataset/manifest";
import { dimensionOf } from "../../core/element/shapes";
import { countingUp } from "../../core/mesh/spatial-order";
import { wholeChunk } from "../../core/patches/patch-set";
import { polyFaces } from "../../core/patches/poly-patches";
import { boxCorners, type Vec3 } from "../../core/vector";
import { fitted, lensOf } from "../../core/view/camera";
import { firstStep, firstView } from "../../core/view/first-view";
import { toLayered } from "../../core/view/layers";
import { shownReferences } from "../../core/view/references";
import { viewSchema } from "../../core/view/schema";
import { finish } from "../../core/work";
import { pictureOf, type Picture } from "./colours";
import { Painter } from "./painter";

const [WIDTH, HEIGHT] = [640, 400];
const SAMPLES = 2;
/** About how many pieces the faces are divided into, in all. Each is then a few pixels wide. */
const PIECES = 40_000;
const MAX_PARTS = 32;
/** Where the viewer looks from when a view has no camera. */
const DEFAULT_DIRECTION: Vec3 = [1, -1.6, 0.9];

export type ResourceReader = (name: string) => Uint8Array<ArrayBuffer>;

/** The faces; without any, the edges; without those, the points. */
function drawnChunks({ chunks }: Manifest): ChunkSummary[] {
  const surface = chunks.filter(({ role }) => role === "surface");
  const top = surface.reduce((highest, { shape }) => Math.max(highest, dimensionOf(shape)), 0);
  return surface.filter(({ shape }) => dimensionOf(shape) === top);
}

/** A constant field takes the middle of the palette. */
function rangeOf({ fields }: Manifest, slot: number): [number, number] {
  const [min, max] = fields[slot]?.ranges.magnitude ?? [0, 0];
  return min < max ? [min, max] : [min - (Math.abs(min) || 1), max + (Math.abs(max) || 1)];
}

/** It holds one chunk at a time, so its memory does not grow with the mesh. */
export function drawFirstView(read: ResourceReader): Picture {
  const parse = <Value>(name: string) => JSON.parse(new TextDecoder().decode(read(name))) as Value;
  const index = parse<DatasetIndex>(INDEX_RESOURCE);
  const manifest = parse<Manifest>(index.steps[firstStep(index)].manifest);
  const view = toLayered(viewSchema.parse(firstView(index, manifest)));
  const [layer] = view.layers;
  const { box, planeNormal, fields, references } = manifest;
  const camera =
    view.camera ??
    fitted(boxCorners(box), { from: planeNormal ?? DEFAULT_DIRECTION, orthographic: planeNormal !== null });

  const chunks = drawnChunks(manifest);
  const count = chunks.reduce((sum, chunk) => sum + chunk.count, 0);
  const slot = fields.findIndex(({ name }) => name === layer.field);
  const painter = new Painter(lensOf(camera, SAMPLES * WIDTH, SAMPLES * HEIGHT), {
    // One number for all chunks, so that neighbours meet without cracks.
    parts: Math.min(MAX_PARTS, Math.ceil(Math.sqrt(PIECES / count))),
    showEdges: layer.edges.show,
    range: rangeOf(manifest, slot),
  });
  const isShown = shownReferences(references, layer);
  for (const chunk of chunks) {
    const geometry = decodeGeometry(read(chunk.resource));
    const { set, carry } = geometry.poly
      ? finish(polyFaces(geometry.poly, geometry.points, countingUp(chunk.count)))
      : wholeChunk(chunk, geometry);
    const stored = chunk.fields[slot];
    const field = stored && {
      ...decodeField(read(stored.resource)),
      degree: stored.degree,
      components: fields[slot].componentNames.length,
    };
    painter.paint(set, field ? carry(field) : null, (patch) => isShown[geometry.references[set.owners[patch]]]);
  }
  return pictureOf(painter.raster, SAMPLES);
}
