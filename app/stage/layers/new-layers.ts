// What a layer starts as, so that it shows at once.
import type { FieldSummary, Manifest } from "../../../core/dataset/manifest";
import { dimensionOf } from "../../../core/element/shapes";
import { AXES, length, subtract, type Vec3 } from "../../../core/vector";
import { lensOf } from "../../../core/view/camera";
import type { Layer, LayerKind, LayerOf } from "../../../core/view/layer-schema";
import { activeSections, isDrawn, newLayer } from "../../../core/view/layers";
import { showsField } from "../../../core/view/legend";
import { quantityOf, rangeOf, type Quantity } from "../../../core/view/quantity";
import { choiceOf, shownReferences } from "../../../core/view/references";
import { newId } from "../../client/new-id";
import type { StageState } from "../context";
import { anchorIn, planeThrough } from "../planes";
import { roundWithin } from "../rounding";
import { coordinateOf } from "./layer-name";

export const newLayerId = (): string => newId().slice(0, 8);

/** Where in a field's range a threshold starts. */
export const THRESHOLD_START = 0.85;

export const isVector = ({ componentNames: { length } }: FieldSummary): boolean => length === 2 || length === 3;
export const hasVolume = ({ blocks }: Manifest): boolean => blocks.some(({ shape }) => dimensionOf(shape) === 3);

export function valueInRange({ field, component }: Quantity, fraction: number): number {
  const [min, max] = rangeOf(field, component) ?? [0, 1];
  return Math.min(max, Math.max(min, roundWithin(min + fraction * (max - min), max - min)));
}

/** Whether a layer is the whole opaque boundary, which hides all that is inside. */
const encloses = (layer: Layer, { references }: Manifest): boolean =>
  layer.kind === "surface" &&
  layer.visible &&
  layer.dataset === null &&
  layer.opacity === 1 &&
  !layer.wireframe &&
  !shownReferences(references, layer).includes(false);

function leadOf({ view }: StageState) {
  const { field = null, component = null } = view.layers.find((layer) => showsField(layer) && !layer.dataset) ?? {};
  return { field, component };
}

function section(stage: StageState, id: string): Layer {
  const { viewer, view, manifest } = stage;
  const { box } = manifest;
  // The unused axis that points most at the camera, so that the cut can be seen at once.
  const towardsEye = subtract(viewer.camera.eye, viewer.camera.target);
  const merit = (axis: number) =>
    Math.abs(towardsEye[axis]) / length(towardsEye) -
    2 * activeSections(view).filter(({ equation }) => coordinateOf(equation)?.axis === axis).length -
    (box.min[axis] === box.max[axis] ? 100 : 0);
  const [axis] = [0, 1, 2].sort((a, b) => merit(b) - merit(a));
  const equation = planeThrough(
    anchorIn(box, viewer.camera),
    [0, 0, 0].with(axis, Math.sign(towardsEye[axis]) || 1) as Vec3,
  );
  const mode = !hasVolume(manifest) ? "clip" : view.layers.some((layer) => encloses(layer, manifest)) ? "cap" : "slice";
  const { edges } = view.layers.find(({ visible }) => visible) ?? {};
  return newLayer({ id, kind: "section", equation, mode, edges, ...leadOf(stage) });
}

function isosurface(stage: StageState, id: string): Layer {
  const { fields } = stage.manifest;
  const lead = quantityOf(fields, leadOf(stage));
  const name = lead && (lead.field.smoothOf ?? lead.field.name);
  const of = { field: name, component: name === lead?.field.name ? lead.component : null };
  const quantity = quantityOf(fields, of);
  return newLayer({
    id,
    kind: "isosurface",
    of,
    values: quantity ? [valueInRange(quantity, 0.5)] : [],
    ...leadOf(stage),
  });
}

/** The top of the range of the field on show. In a flow, half of the range is often all of the volume. */
function threshold(stage: StageState, id: string): Layer {
  const quantity = quantityOf(stage.manifest.fields, leadOf(stage));
  const of = { field: quantity?.field.name ?? null, component: quantity?.component ?? null };
  const { edges } = stage.view.layers.find(({ visible }) => visible) ?? {};
  return newLayer({
    id,
    kind: "threshold",
    of,
    ...of,
    min: quantity && valueInRange(quantity, THRESHOLD_START),
    edges,
  });
}

/** Of the patches that no visible surface has yet, if there are any. It is see-through, so that it hides nothing. */
function surface({ view, manifest: { references } }: StageState, id: string): Layer {
  const others = view.layers.filter(({ kind, visible, dataset }) => kind === "surface" && visible && !dataset);
  const taken = others.map((layer) => shownReferences(references, layer));
  const free = references.map((_, n) => !taken.some((shown) => shown[n]));
  if (others.length === 0) return newLayer({ id, kind: "surface" });
  const choice = free.includes(true) ? choiceOf(references, free) : {};
  return newLayer({ id, kind: "surface", colourBy: "solid", opacity: 0.25, edges: { show: false }, ...choice });
}

function arrows({ manifest, view }: StageState, id: string): Layer {
  // A wall has little velocity to show.
  const sections = activeSections(view).filter((section) => isDrawn(section) && !section.dataset);
  const vector = manifest.fields.find(isVector)?.name ?? "";
  return newLayer({ id, kind: "arrows", vector, on: sections.length > 0 ? sections.map((host) => host.id) : null });
}

/** Seeded on an upright line at the left of the picture, since a body is often in its middle. They run both ways. */
function streamlines({ manifest: { fields, box }, viewer: { camera } }: StageState, id: string): Layer {
  const vectors = fields.filter(isVector);
  const { name = "" } = vectors.find((field) => /^(u|v|vel.*)$/i.test(field.name)) ?? vectors.at(0) ?? {};
  const { right, up, pixel: height } = lensOf(camera, 1, 1);
  const merit = (axis: number, way: Vec3) => (box.max[axis] > box.min[axis] ? Math.abs(way[axis]) : -1);
  const [upright] = AXES.toSorted((a, b) => merit(b, up) - merit(a, up));
  const [across] = AXES.filter((axis) => axis !== upright).sort((a, b) => merit(b, right) - merit(a, right));
  function moved(point: Vec3, axis: number, by: number): Vec3 {
    const margin = 0.02 * Math.min(height, box.max[axis] - box.min[axis]);
    const place = Math.max(box.min[axis] + margin, Math.min(box.max[axis] - margin, point[axis] + by));
    return margin > 0 ? (point.with(axis, roundWithin(place, 50 * margin)) as Vec3) : point;
  }
  const middle = moved(anchorIn(box, camera), across, -0.55 * height * Math.sign(right[across]));
  const [from, to] = [-0.3, 0.3].map((share) => moved(middle, upright, share * height));
  return newLayer({ id, kind: "streamlines", vector: name, field: name, from, to });
}

export function addLayer<Kind extends LayerKind>(
  stage: StageState,
  kind: Kind,
  settings?: Partial<LayerOf<Kind>>,
): void {
  const makers = { surface, section, isosurface, threshold, arrows, streamlines };
  const added = { ...makers[kind](stage, newLayerId()), ...settings };
  const isInside = "of" in added || (kind === "streamlines" && hasVolume(stage.manifest));
  const uncovering = (layer: Layer) =>
    isInside && encloses(layer, stage.manifest) ? { ...layer, visible: false } : layer;
  stage.change(({ layers }) => ({ layers: [...layers.map(uncovering), added] }));
  stage.choose(added.id);
}
