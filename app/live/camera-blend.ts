import { quat, vec3, type mat3 } from "gl-matrix";
import { add, cross, distance, mix, normalise, subtract, type Vec3 } from "../../core/vector";
import type { Camera } from "../../core/view/schema";

// Plain arrays throughout: gl-matrix's own are float32.
function orientationOf({ eye, target, up }: Camera): quat {
  const back = normalise(subtract(eye, target));
  const right = normalise(cross(up, back));
  const axes = [...right, ...cross(back, right), ...back] as mat3;
  return quat.fromMat3([0, 0, 0, 1], axes);
}

const between = (from: number, to: number, t: number) => from * (to / from) ** t;

/** The camera a fraction `t` of the way. It turns about its target and zooms evenly, as a hand would move it. */
export function blendCameras(from: Camera, to: Camera, t: number): Camera {
  const turn = quat.slerp([0, 0, 0, 1], orientationOf(from), orientationOf(to), t);
  const turned = (axis: Vec3) => normalise(vec3.transformQuat([0, 0, 0], axis, quat.normalize(turn, turn)));
  const target = mix(from.target, to.target, t);
  return {
    ...to,
    target,
    eye: add(target, turned([0, 0, 1]), between(distance(from.eye, from.target), distance(to.eye, to.target), t)),
    up: turned([0, 1, 0]),
    fov: between(from.fov, to.fov, t),
    ortho: from.ortho && to.ortho ? between(from.ortho, to.ortho, t) : to.ortho,
  };
}
