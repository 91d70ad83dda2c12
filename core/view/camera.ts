import type { Ray } from "../element/geometry";
import {
  add,
  boxCentre,
  boxOf,
  cross,
  distance,
  dot,
  length,
  mix,
  normalise,
  scale,
  subtract,
  type Vec3,
} from "../vector";
import type { Camera, View } from "./schema";

export interface Axes {
  right: Vec3;
  up: Vec3;
  forward: Vec3;
}

export function axesOf({ eye, target, up }: Pick<Camera, "eye" | "target" | "up">): Axes {
  const forward = normalise(subtract(target, eye));
  const right = normalise(cross(forward, up));
  return { right, up: cross(right, forward), forward };
}

const heightPerDistance = (fov: number): number => 2 * Math.tan((fov * Math.PI) / 360);

/** A camera on a picture of some size. */
export interface Lens extends Axes {
  target: Vec3;
  width: number;
  height: number;
  /** The size of a pixel at the target, in the file's units. */
  pixel: number;
  /** One over the distance from the eye to the target; 0 in an orthographic view. */
  convergence: number;
}

export function lensOf(camera: Camera, width: number, height: number): Lens {
  const range = distance(camera.eye, camera.target);
  const framed = camera.ortho ?? range * heightPerDistance(camera.fov);
  const pixel = framed * Math.max(1 / height, (camera.aspect ?? 0) / width);
  const convergence = camera.ortho === null ? 1 / range : 0;
  return { ...axesOf(camera), target: camera.target, width, height, pixel, convergence };
}

/** `x` and `y` count from the top left. The ray starts level with the target, and its parameter is the depth. */
export function rayAt(lens: Lens, x: number, y: number): Ray {
  const aside = add(scale(lens.right, (x - lens.width / 2) * lens.pixel), lens.up, (lens.height / 2 - y) * lens.pixel);
  return { origin: add(lens.target, aside), direction: add(lens.forward, aside, lens.convergence) };
}

/** Null behind the eye. `pixel` is the size of one at that depth. */
export function projectPoint(lens: Lens, point: Vec3): { x: number; y: number; depth: number; pixel: number } | null {
  const offset = subtract(point, lens.target);
  const depth = dot(offset, lens.forward);
  const pixel = lens.pixel * (1 + depth * lens.convergence);
  if (!(pixel > 0)) return null;
  return {
    x: lens.width / 2 + dot(offset, lens.right) / pixel,
    y: lens.height / 2 - dot(offset, lens.up) / pixel,
    depth,
    pixel,
  };
}

export interface FitDirection {
  /** From the target towards the eye. */
  from: Vec3;
  up?: Vec3;
  fov?: number;
  orthographic?: boolean;
}

/** Frames some points. It does not depend on the window, so everyone who fits the same mesh has the same camera. */
export function fitted(points: Vec3[], { from, up, fov = 30, orthographic = false }: FitDirection): Camera {
  const towardsEye = normalise(from);
  const candidates: Vec3[] = [...(up ? [up] : []), [0, 0, 1], [0, 1, 0]];
  const upright = candidates.find((vector) => length(cross(towardsEye, normalise(vector))) > 1e-3) as Vec3;
  const axes = axesOf({ eye: towardsEye, target: [0, 0, 0], up: upright });
  const target = boxCentre(boxOf(points.flat()));
  const offsets = points.map((point) => subtract(point, target));
  const reach = (axis: Vec3) => offsets.reduce((most, offset) => Math.max(most, Math.abs(dot(offset, axis))), 0);
  const aspect = Math.max(1, Math.min(1.6, reach(axes.right) / reach(axes.up) || 1));
  const heightFor = (offset: Vec3) =>
    2.2 * Math.max(Math.abs(dot(offset, axes.up)), Math.abs(dot(offset, axes.right)) / aspect);
  const most = (measure: (offset: Vec3) => number) =>
    offsets.reduce((max, offset) => Math.max(max, measure(offset)), 0);
  // A single point has no size to go by.
  const height = most(heightFor) || 2.2 * reach(towardsEye) || 1e-3 * length(target) || 1;
  const range = Math.max(
    most((offset) => dot(offset, towardsEye) + heightFor(offset) / heightPerDistance(fov)),
    height / heightPerDistance(fov),
  );
  return { eye: add(target, towardsEye, range), target, up: axes.up, fov, ortho: orthographic ? height : null, aspect };
}

export function rotated(vector: Vec3, axis: Vec3, angle: number): Vec3 {
  const along = scale(axis, dot(axis, vector));
  return add(add(along, subtract(vector, along), Math.cos(angle)), cross(axis, vector), Math.sin(angle));
}

/** Turns the model about the target, as a trackball does: the camera's own axes turn with it, so there is no pole. */
export function orbited(camera: Camera, rightwards: number, downwards: number, clockwise = 0): Camera {
  const { right, up, forward } = axesOf(camera);
  const turn = add(add(scale(up, -rightwards), right, -downwards), forward, -clockwise);
  const [axis, angle] = [normalise(turn), length(turn)];
  const eye = add(camera.target, rotated(subtract(camera.eye, camera.target), axis, angle));
  return { ...camera, eye, up: rotated(up, axis, angle) };
}

/** Turns the model about an axis through the target, which stays upright, and tilts it no farther than that axis. */
export function turned(camera: Camera, axis: Vec3, rightwards: number, downwards: number): Camera {
  const { right: own, forward } = axesOf(camera);
  const level = cross(forward, axis);
  const right = length(level) > 1e-6 ? normalise(level) : own;
  const elevation = Math.atan2(-dot(forward, axis), length(level));
  const tilt = Math.max(-Math.PI / 2, Math.min(Math.PI / 2, elevation + downwards)) - elevation;
  const turn = (vector: Vec3) => rotated(rotated(vector, right, -tilt), axis, -rightwards);
  return {
    ...camera,
    eye: add(camera.target, turn(subtract(camera.eye, camera.target))),
    up: turn(cross(right, forward)),
  };
}

export type UpAxis = NonNullable<View["upAxis"]>;

export const directionOf = (axis: UpAxis): Vec3 =>
  [0, 0, 0].with("xyz".indexOf(axis.slice(-1)), axis.startsWith("-") ? -1 : 1) as Vec3;

/** Like a turntable where there is an up axis, and else like a trackball. */
export const orbitedAbout = (camera: Camera, upAxis: UpAxis | null, rightwards: number, downwards: number): Camera =>
  upAxis ? turned(camera, directionOf(upAxis), rightwards, downwards) : orbited(camera, rightwards, downwards);

/** Face on for a planar mesh, and else from the front, a little to the right and above. */
export function defaultDirection(planeNormal: Vec3 | null, upAxis: UpAxis | null): FitDirection {
  const up = directionOf(upAxis ?? "z");
  if (planeNormal) return { from: planeNormal, up, orthographic: true };
  const right: Vec3 = up[0] === 0 ? [1, 0, 0] : [0, 1, 0];
  return { from: add(add(right, cross(up, right), -1.6), up, 0.9), up };
}

export const shifted = (camera: Camera, by: Vec3): Camera => ({
  ...camera,
  eye: add(camera.eye, by),
  target: add(camera.target, by),
});

/** Scales the view about a point, which keeps its place on the screen. */
export function zoomed(camera: Camera, about: Vec3, factor: number): Camera {
  const range = distance(camera.eye, camera.target) * factor;
  if (!(range > 1e-11 * length(camera.target) && range > 1e-30 && range < 1e30)) return camera;
  const ortho = camera.ortho === null ? null : camera.ortho * factor;
  return { ...camera, eye: mix(about, camera.eye, factor), target: mix(about, camera.target, factor), ortho };
}

/** Centres the view on a point, about which it then turns, at the size that things have there now. */
export function pivotedOn(camera: Camera, target: Vec3): Camera {
  const { forward } = axesOf(camera);
  const ahead = dot(subtract(target, camera.eye), forward);
  const range = camera.ortho === null && ahead > 0 ? ahead : distance(camera.eye, camera.target);
  return { ...camera, target, eye: add(target, forward, -range) };
}

/** The same camera, or one whose lens is wider or that has turned to the point, so that any window shows it. */
export function framing(camera: Camera, point: Vec3): Camera {
  const seen = projectPoint(lensOf({ ...camera, aspect: undefined }, 1, 1), point);
  // In heights of the picture, with room for a pin.
  const [across, up] = seen ? [Math.abs(seen.x - 0.5), Math.abs(seen.y - 0.5)] : [Infinity, Infinity];
  const aspect = Math.max(camera.aspect ?? 0, 2.4 * across);
  if (up > 0.46 || aspect > 2.5) return pivotedOn(camera, point);
  return aspect > 0 ? { ...camera, aspect } : camera;
}

/** Changes the projection and keeps the size of what is level with the target. */
export function withProjection(camera: Camera, orthographic: boolean): Camera {
  const { eye, target, ortho, fov } = camera;
  if (orthographic) return { ...camera, ortho: ortho ?? distance(eye, target) * heightPerDistance(fov) };
  if (ortho === null) return camera;
  return { ...camera, ortho: null, eye: add(target, axesOf(camera).forward, -ortho / heightPerDistance(fov)) };
}
