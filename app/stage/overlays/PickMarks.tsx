import type { Vec3 } from "../../../core/vector";
import { drawnPoint } from "../../../core/view/copies";
import type { Inspection, Viewer } from "../../../viewer/types";
import { useFrames } from "../../live/use-frames";
import { attempt } from "../../ui/Toasts";
import { useStage } from "../context";
import { elementName } from "../wording";
import styles from "./overlays.module.css";

/** In pixels, the room that one vertex number takes. */
const LABEL = { width: 30, height: 14 };

/** The picked vertex first, then the others in the file's order; a number that would cover another is left out. */
function vertexLabels(project: Viewer["project"], { vertices, pick }: Inspection) {
  const placed: { number: number; x: number; y: number }[] = [];
  for (const { number, point } of vertices.toSorted(
    (a, b) => Number(b.number === pick.vertex) - Number(a.number === pick.vertex),
  )) {
    const seen = project(point);
    if (seen && placed.every(({ x, y }) => Math.abs(x - seen.x) > LABEL.width || Math.abs(y - seen.y) > LABEL.height)) {
      placed.push({ number, ...seen });
    }
  }
  return placed;
}

/** Everyone's picked points, and the vertex numbers of one's own element. A polyhedron also shows its hidden edges. */
export function PickMarks({ selfId }: { selfId: string }) {
  const { viewer, view, inspection, pick } = useStage();
  useFrames(viewer);
  const project = (point: Vec3) => viewer.project(drawnPoint(view.copies, { point, copy: inspection?.pick.copy }));
  const places = new Map(inspection?.vertices.map(({ number, point }) => [number, project(point)]));
  const marks = Object.entries(view.picks).flatMap(([id, picked]) => {
    const seen = viewer.project(drawnPoint(view.copies, picked));
    return seen ? [{ id, picked, ...seen }] : [];
  });
  return (
    <>
      <svg className={styles.marks} aria-hidden>
        {inspection?.faces?.map((loop, n) => (
          <polygon
            key={n}
            stroke={inspection.pick.colour}
            points={loop.flatMap((number) => Object.values(places.get(number) ?? {})).join()}
          />
        ))}
        {inspection &&
          vertexLabels(project, inspection).map(({ number, x, y }) => (
            <g key={number} transform={`translate(${x} ${y})`} data-testid="vertex-number">
              <circle r={2.5} />
              <text x={5} y={-5}>
                {number}
              </text>
            </g>
          ))}
        {marks.map(({ id, picked, x, y }) => (
          <circle key={id} className={styles.picked} cx={x} cy={y} r={4.5} style={{ fill: picked.colour }} />
        ))}
      </svg>
      {marks.map(
        ({ id, picked, x, y }) =>
          id !== selfId && (
            <button
              key={id}
              type="button"
              className={styles.theirPick}
              title="Picked by someone else. Click to inspect it."
              style={{ background: picked.colour, translate: `${x + 8}px ${y + 6}px` }}
              onClick={() => attempt(viewer.inspect(picked).then(pick))}
            >
              {elementName(picked)}
            </button>
          ),
      )}
    </>
  );
}
