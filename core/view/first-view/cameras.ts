import { add, boxCorners, unitVector, type Box, type Vec3 } from "../../vector";
import { fitted } from "../camera";
import type { Camera } from "../values";
import { isWall, type Body } from "./body";
import { sizeAlong, type Domain } from "./domain";

export interface Framing {
  camera: Camera | null;
  upAxis: "y" | "z";
}

/** The room on each side of a 2D body, in its own size: the flow around it is what there is to see. */
const ROOM = 0.6;
/** A 2D body larger than this fraction of the domain's width is plain enough in a picture of the whole. */
const MAX_FRAMED_SHARE = 1 / 8;

const upVector = (axis: Framing["upAxis"]): Vec3 => unitVector(axis === "y" ? 1 : 2);

/** From the front quarter, taking the flow to run along +x, and from the side that no plane of symmetry hides. */
export function bodyFraming({ references: patches, contacts }: Body): Framing {
  const standsOn = (axis: number) =>
    contacts.some(
      ({ side, references }) =>
        side.axis === axis &&
        side.end === "min" &&
        references.some((floor) => isWall(floor) || /ground|floor|road/i.test(floor.name ?? "")),
    );
  const spansY = contacts.filter(({ side }) => side.axis === 1).length === 2;
  const upAxis = standsOn(1) && !standsOn(2) && !spansY ? "y" : "z";
  const from: Vec3 = upAxis === "y" ? [-1, 0.7, 1.6] : [-1, -1.6, 0.7];
  for (const { side } of contacts) {
    const isOnlyContact = contacts.every((other) => other.side === side || other.side.axis !== side.axis);
    if (isOnlyContact) from[side.axis] = Math.abs(from[side.axis]) * (side.end === "min" ? 1 : -1);
  }
  const corners = patches.flatMap(({ box }) => boxCorners(box));
  return { camera: fitted(corners, { from, up: upVector(upAxis) }), upAxis };
}

/** The part of a 2D domain to frame around a body. Null when the whole will do. */
export function surroundingsOf({ box }: Body, { axes, box: whole }: Domain): Box | null {
  const size = Math.max(...axes.map((axis) => sizeAlong(box, axis)));
  if (size > MAX_FRAMED_SHARE * Math.min(...axes.map((axis) => sizeAlong(whole, axis)))) return null;
  const room = add(unitVector(axes[0]), unitVector(axes[1]));
  return { min: add(box.min, room, -ROOM * size), max: add(box.max, room, ROOM * size) };
}

/** With no box, the camera is left to the viewer. */
export function faceOnFraming(from: Vec3, box: Box | null): Framing {
  const upAxis = Math.hypot(from[0], from[1]) > 1e-3 ? "z" : "y";

  return {
    camera: box && fitted(boxCorners(box), { from, up: upVector(upAxis), orthographic: true }),
    upAxis,
  };
}
