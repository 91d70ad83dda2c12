import { useRef, type PointerEvent } from "react";
import { add, distance, dot, normalise, subtract, tangentsOf, type Vec3 } from "../../../core/vector";
import { lensOf } from "../../../core/view/camera";
import type { LayerOf } from "../../../core/view/layer-schema";
import { useFrames } from "../../live/use-frames";
import { useLayer, useStage } from "../context";
import { SEED_KEYS, SEED_POINTS } from "../layers/StreamlineSettings";
import styles from "./overlays.module.css";

type Settings = LayerOf<"streamlines">;

function rimOf({ from, to }: Settings): Vec3[] {
  const [[u, v], radius] = [tangentsOf(normalise(subtract(to, from))), distance(from, to)];
  return Array.from({ length: 48 }, (_, n) => (Math.PI * n) / 24).map((angle) =>
    add(add(from, u, radius * Math.cos(angle)), v, radius * Math.sin(angle)),
  );
}

/** The points that place a layer's seeds. Each is dragged in the plane that faces the camera. */
export function SeedHandles({ layer }: { layer: Settings }) {
  const { viewer } = useStage();
  const { set } = useLayer(layer);
  const grab = useRef<{ key: "from" | "to"; start: Settings; moved?: Partial<Settings> } | null>(null);
  useFrames(viewer);
  const labels = layer.visible ? SEED_POINTS[layer.seeds] : [];
  const seen = labels.map((_, n) => viewer.project(layer[SEED_KEYS[n]]));
  const rim = layer.seeds === "disc" && labels.length > 0 ? rimOf(layer).map((point) => viewer.project(point)) : [];

  function move({ clientX, clientY, currentTarget }: PointerEvent<SVGElement>) {
    if (!grab.current) return;
    const { key, start } = grab.current;
    const { left, top } = (currentTarget.ownerSVGElement as SVGSVGElement).getBoundingClientRect();
    const [{ origin, direction }, { forward }] = [
      viewer.ray(clientX - left, clientY - top),
      lensOf(viewer.camera, 1, 1),
    ];
    const point = add(origin, direction, dot(subtract(start[key], origin), forward) / dot(direction, forward));
    const carried = start.seeds === "disc" && key === "from" && { to: add(start.to, subtract(point, start.from)) };
    set((grab.current.moved = { [key]: point, ...carried }), false);
  }
  function end() {
    if (grab.current?.moved) set(grab.current.moved, true);
    grab.current = null;
  }
  return (
    <svg className={styles.handle} aria-hidden>
      {!rim.includes(null) && <polygon points={rim.flatMap((each) => [each?.x, each?.y]).join()} />}
      {seen[0] && seen[1] && <line x1={seen[0].x} y1={seen[0].y} x2={seen[1].x} y2={seen[1].y} />}
      <g onPointerMove={move} onPointerUp={end} onPointerCancel={end}>
        {seen.map(
          (place, n) =>
            place && (
              <circle
                key={n}
                data-testid={`seeds-${SEED_KEYS[n]}`}
                {...{ cx: place.x, cy: place.y, r: 8 }}
                onPointerDown={({ currentTarget, pointerId }) => {
                  currentTarget.setPointerCapture(pointerId);
                  grab.current = { key: SEED_KEYS[n], start: layer };
                }}
              >
                <title>{`${labels[n]}: drag to move it`}</title>
              </circle>
            ),
        )}
      </g>
    </svg>
  );
}
