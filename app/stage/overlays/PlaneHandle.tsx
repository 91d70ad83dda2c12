import { useRef, type PointerEvent } from "react";
import type { Ray } from "../../../core/element/geometry";
import { add, boxDiagonal, dot, normalise, subtract, type Vec3 } from "../../../core/vector";
import { lensOf } from "../../../core/view/camera";
import type { Section } from "../../../core/view/layers";
import type { Equation } from "../../../core/view/schema";
import { useFrames } from "../../live/use-frames";
import { useLayer, useStage } from "../context";
import { anchorIn, outlineInBox, placeInBox, planeThrough } from "../planes";
import styles from "./overlays.module.css";

interface Grab {
  kind: "slide" | "tilt";
  centre: Vec3;
  normal: Vec3;
  ray: Ray;
  y: number;
  equation: Equation | null;
}

/** How far along the normal's line it comes closest to a line of sight. */
function alongNormal({ centre, normal }: Grab, { origin, direction }: Ray): number {
  const sight = normalise(direction);
  const across = add(normal, sight, -dot(normal, sight));
  return dot(subtract(origin, centre), across) / dot(across, across);
}

/** The point of the sphere about the centre that is under the pointer, on the half where the tip was. */
function onSphere({ centre, normal }: Grab, { origin, direction }: Ray, radius: number): Vec3 {
  const sight = normalise(direction);
  const offset = subtract(origin, centre);
  const nearest = add(offset, sight, -dot(offset, sight));
  const depth = Math.sqrt(Math.max(0, radius ** 2 - dot(nearest, nearest)));
  return add(nearest, sight, dot(normal, sight) > 0 ? depth : -depth);
}

/** A plane's outline, with a knob that slides it along its normal and a tip that tilts it. */
export function PlaneHandle({ section }: { section: Section }) {
  const { viewer, manifest: shown } = useStage();
  const layer = useLayer(section);
  const manifest = layer.manifest ?? shown;
  const grab = useRef<Grab | null>(null);
  useFrames(viewer);
  if (!section.visible) return null;
  const { normal, centre } = placeInBox(section.equation, manifest.box, anchorIn(manifest.box, viewer.camera));
  const reach = 0.2 * Math.min(boxDiagonal(manifest.box), lensOf(viewer.camera, 1, 1).pixel);
  const [knob, tip] = [viewer.project(centre), viewer.project(add(centre, normal, reach))];
  const outline = outlineInBox(section.equation, manifest.box).map((point) => viewer.project(point));
  if (!knob || !tip) return null;

  function rayOf({ clientX, clientY, currentTarget }: PointerEvent<SVGElement>): Ray {
    const { left, top } = (currentTarget.ownerSVGElement as SVGSVGElement).getBoundingClientRect();
    return viewer.ray(clientX - left, clientY - top);
  }
  const set = (equation: Equation, settled: boolean) => layer.set({ equation }, settled);

  function start(kind: Grab["kind"], event: PointerEvent<SVGElement>) {
    event.currentTarget.setPointerCapture(event.pointerId);
    grab.current = { kind, centre, normal, ray: rayOf(event), y: event.clientY, equation: null };
  }
  function move(event: PointerEvent<SVGElement>) {
    const held = grab.current;
    if (!held) return;
    // Seen end on, the normal is a point, so dragging up and down slides the plane.
    const isEndOn = Math.abs(dot(held.normal, normalise(held.ray.direction))) > 0.97;
    const slide = isEndOn
      ? ((held.y - event.clientY) * reach) / 100
      : alongNormal(held, rayOf(event)) - alongNormal(held, held.ray);
    const equation =
      held.kind === "slide"
        ? planeThrough(add(held.centre, held.normal, slide), held.normal)
        : planeThrough(held.centre, onSphere(held, rayOf(event), reach));
    if (equation.every(Number.isFinite)) set((held.equation = equation), false);
  }
  function end() {
    if (grab.current?.equation) set(grab.current.equation, true);
    grab.current = null;
  }
  return (
    <svg className={styles.handle} aria-hidden>
      {!outline.includes(null) && <polygon points={outline.flatMap((seen) => Object.values(seen ?? {})).join()} />}
      <line x1={knob.x} y1={knob.y} x2={tip.x} y2={tip.y} />
      <g onPointerMove={move} onPointerUp={end} onPointerCancel={end}>
        <circle data-testid="plane-tip" cx={tip.x} cy={tip.y} r={7} onPointerDown={(event) => start("tilt", event)}>
          <title>Drag to tilt the plane</title>
        </circle>
        <circle
          data-testid="plane-knob"
          cx={knob.x}
          cy={knob.y}
          r={10}
          onPointerDown={(event) => start("slide", event)}
        >
          <title>Drag to slide the plane</title>
        </circle>
      </g>
    </svg>
  );
}
