import { dimensionOf } from "../../core/element/shapes";
import { add, boxCorners, distance, length, mix, normalise, scale, subtract, type Vec3 } from "../../core/vector";
import {
  defaultDirection,
  directionOf,
  fitted,
  orbitedAbout,
  pivotedOn,
  withProjection,
  zoomed,
} from "../../core/view/camera";
import { boxWithCopies, copiesOf, drawnPoint } from "../../core/view/copies";
import type { Layer } from "../../core/view/layer-schema";
import { withLayer } from "../../core/view/layers";
import { referenceKey, shownReferences } from "../../core/view/references";
import type { Camera } from "../../core/view/schema";
import { stepIn } from "../../core/view/step-text";
import type { FitOptions, Inspection } from "../../viewer/types";
import { attempt, toast } from "../ui/Toasts";
import { changeLayer, type StageState } from "./context";

// What the toolbar, the pick card and the keyboard can all do.

/** Frames the visible layers, or the whole mesh when they draw nothing. */
export function fit({ viewer, change }: StageState, direction: FitOptions = {}): void {
  const frame = async () => {
    const box = await viewer.visibleBox();
    change({ camera: viewer.fitCamera({ ...direction, points: box ? boxCorners(box) : undefined }) });
  };
  attempt(frame());
}

export function goHome({ view: { home, upAxis, copies }, manifest, change }: StageState): void {
  const corners = boxCorners(boxWithCopies(manifest.box, copiesOf(copies)));
  change({ camera: home ?? fitted(corners, defaultDirection(manifest.planeNormal, upAxis)) });
}

/** From the positive end of an axis, or with `sign` -1 from the negative one. */
export function lookAlong(stage: StageState, axis: number, sign: number): void {
  const from = scale([0, 0, 0].with(axis, 1), sign);
  const upright = directionOf(stage.view.upAxis ?? "z");
  const up: Vec3 = upright[axis] === 0 ? upright : axis === 2 ? [0, 1, 0] : [0, 0, 1];
  fit(stage, { from, up });
}

export const toggleProjection = ({ viewer: { camera }, change }: StageState): void =>
  change({ camera: withProjection(camera, camera.ortho === null) });

export const turn = ({ viewer, view, change }: StageState, rightwards: number, downwards: number): void =>
  change({ camera: orbitedAbout(viewer.camera, view.upAxis, (rightwards * Math.PI) / 12, (downwards * Math.PI) / 12) });

export const zoom = ({ viewer: { camera }, change }: StageState, factor: number): void =>
  change({ camera: zoomed(camera, camera.target, factor) });

export function changeChosen(stage: StageState, settingsFor: (layer: Layer) => Partial<Layer>): void {
  if (stage.chosen) changeLayer(stage, stage.chosen.id, settingsFor(stage.chosen));
}

/** The layers, with the chosen one in a field. */
export const colouredBy = ({ view, chosen }: StageState, field: string | null): Layer[] =>
  chosen ? withLayer(view.layers, chosen.id, { colourBy: "field", field, component: null }) : view.layers;

/** On every visible layer that shows it. */
export function hidePicked({ inspection, change, pick }: StageState): void {
  if (!inspection) return toast("Click an element first, to hide its reference.");
  const { reference, pick: picked } = inspection;
  const shows = (layer: Layer) =>
    layer.visible && layer.dataset === (picked.dataset ?? null) && shownReferences([reference], layer)[0];
  const without = (layer: Layer) => ({
    ...layer,
    hiddenReferences: [...layer.hiddenReferences, referenceKey(reference)],
  });
  change(({ layers }) => ({ layers: layers.map((layer) => (shows(layer) ? without(layer) : layer)) }));
  pick(null);
}

export const unhideAll = ({ change }: StageState): void =>
  change(({ layers }) => ({ layers: layers.map((layer) => ({ ...layer, hiddenReferences: [] })) }));

/** Wraps around at both ends. */
export function stepBy({ view, index, change }: StageState, by: number, settled = true): void {
  const { length } = index.steps;
  if (length > 1) change({ step: (stepIn(index, view.step) + by + length) % length }, settled);
}

/** The camera that shows an element with some of what is around it. */
function framing({ viewer, view }: StageState, { vertices, pick }: Inspection, options: FitOptions = {}): Camera {
  const drawn = (point: Vec3) => drawnPoint(view.copies, { point, copy: pick.copy });
  const points = vertices.flatMap(({ point }) => [3, -3].map((k) => drawn(mix(pick.point, point, k))));
  return vertices.length > 1 ? viewer.fitCamera({ points, ...options }) : pivotedOn(viewer.camera, drawn(pick.point));
}

export const frame = (stage: StageState, inspection: Inspection): void =>
  stage.change({ camera: framing(stage, inspection) });

/** Draws an element by itself, and looks at it from the side that the picked place is on, a little askew. */
export function uncover(stage: StageState, { pick: picked, ...rest }: Inspection): void {
  const [pick, { eye, target, up }] = [{ ...picked, copy: undefined, colour: undefined }, stage.viewer.camera];
  const { vertices, shape } = rest;
  const outward = vertices.reduce<Vec3>((sum, { point }) => add(sum, subtract(pick.point, point)), [0, 0, 0]);
  const isOffCentre = length(outward) > 1e-3 * distance(vertices[0].point, pick.point) && dimensionOf(shape) === 3;
  const from = add(scale(normalise(outward), Number(isOffCentre)), normalise(subtract(eye, target)), 0.6);
  const camera = framing(
    stage,
    { ...rest, pick },
    { from, up: stage.view.upAxis ? directionOf(stage.view.upAxis) : up },
  );
  stage.change({ uncovered: pick, camera });
}
