import { mix, scale, type Vec3 } from "../../core/vector";
import { orbited, pivotedOn, withProjection, zoomed } from "../../core/view/camera";
import { referenceKey } from "../../core/view/references";
import type { Inspection } from "../../viewer/types";
import { toast } from "../ui/Toasts";
import type { StageState } from "./context";

// What the toolbar, the pick card and the keyboard can all do.

export const fit = ({ viewer, change }: StageState): void => change({ camera: viewer.fitCamera() });

/** From the positive end of an axis, or with `sign` -1 from the negative one. */
export function lookAlong({ viewer, change }: StageState, axis: number, sign: number): void {
  const from = scale([0, 0, 0].with(axis, 1), sign);
  const up: Vec3 = axis === 2 ? [0, 1, 0] : [0, 0, 1];
  change({ camera: viewer.fitCamera({ from, up }) });
}

export const toggleProjection = ({ viewer: { camera }, change }: StageState): void =>
  change({ camera: withProjection(camera, camera.ortho === null) });

export const turn = ({ viewer, change }: StageState, rightwards: number, downwards: number): void =>
  change({ camera: orbited(viewer.camera, (rightwards * Math.PI) / 12, (downwards * Math.PI) / 12) });

export const zoom = ({ viewer: { camera }, change }: StageState, factor: number): void =>
  change({ camera: zoomed(camera, camera.target, factor) });

export function hidePicked({ view, inspection, change, pick }: StageState): void {
  if (!inspection) return toast("Click an element first, to hide its reference.");
  change({ hiddenReferences: [...new Set([...view.hiddenReferences, referenceKey(inspection.reference)])] });
  pick(null);
}

/** Wraps around at both ends. */
export function stepBy({ view, index: { steps }, change }: StageState, by: number, settled = true): void {
  if (steps.length > 1)
    change({ step: (Math.min(view.step, steps.length - 1) + by + steps.length) % steps.length }, settled);
}

/** Shows an element with some of what is around it. */
export function frame({ viewer, change }: StageState, { vertices, pick }: Inspection): void {
  const points = vertices.flatMap(({ point }) => [3, -3].map((k) => mix(pick.point, point, k)));
  change({ camera: vertices.length > 1 ? viewer.fitCamera({ points }) : pivotedOn(viewer.camera, pick.point) });
}
