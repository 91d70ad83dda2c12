import { topDimension } from "../../../core/mesh/measure";
import { AXES, type Box, type Vec3 } from "../../../core/vector";
import { plotSchema } from "../../../core/view/plot";
import type { Segment } from "../../../viewer/analysis/line";
import { useStage } from "../context";
import { Check, Hint, Section } from "../inputs";
import { roundCentre } from "../rounding";
import styles from "./analysis.module.css";
import { domainChoices } from "./integral-domains";
import { PointInput } from "./parts";

const longestAxis = ({ min, max }: Box, axes = AXES): number =>
  axes.reduce((best, axis) => (max[axis] - min[axis] > max[best] - min[best] ? axis : best));

/** Through the middle of the box, along its longest side. */
function across(box: Box): Segment {
  const axis = longestAxis(box);
  const [from, to] = [box.min, box.max].map((corner) => roundCentre(box).with(axis, corner[axis]) as Vec3);
  return { from, to };
}

function LineSettings() {
  const { view, manifest, inspection, change } = useStage();
  const { line, plot } = view;
  const opened = { plot: plotSchema.parse({ kind: "line" }) };
  return (
    <>
      <Check
        label="Show a line"
        value={line !== null}
        onChange={(isOn) => change(isOn ? { line: across(manifest.box), ...opened } : { line: null })}
      />
      {line &&
        (["from", "to"] as const).map((end) => {
          const label = end === "from" ? "Start" : "End";
          const move = (point: Vec3) => change({ line: { ...line, [end]: point } });
          return (
            <div key={end} className={styles.end}>
              <span>{label}</span>
              <button
                type="button"
                className="quiet"
                disabled={!inspection}
                aria-label={`${label} at the picked point`}
                onClick={() => inspection && move(inspection.pick.point)}
              >
                At the picked point
              </button>
              <PointInput label={label} point={line[end]} onChange={move} />
            </div>
          );
        })}
      {line && plot?.kind !== "line" && (
        <button type="button" onClick={() => change(opened)}>
          Plot along the line
        </button>
      )}
    </>
  );
}

function WallButton() {
  const { view, manifest, chosen, change } = useStage();
  const section = [chosen, ...view.layers].find((layer) => layer?.kind === "section" && layer.dataset === null);
  const needsPlane = topDimension(manifest) === 3 || manifest.planeNormal === null;
  function open() {
    const wall = domainChoices(manifest, view).find(({ domain, isSurface }) => isSurface && domain.section === null);
    const normal = section?.kind === "section" && needsPlane ? section.equation : [0, 0, 0];
    const inPlane = AXES.filter(
      (axis) => Math.abs(normal[axis]) < 0.9 * Math.hypot(...normal.slice(0, 3)) || !needsPlane,
    );
    const against = "xyz"[longestAxis(manifest.box, inPlane)];
    change({
      plot: plotSchema.parse({ kind: "wall", on: wall?.domain.on, section: needsPlane ? section?.id : null, against }),
    });
  }
  return (
    <>
      <button type="button" disabled={needsPlane && !section} onClick={open}>
        Plot along a wall
      </button>
      {needsPlane && !section && <Hint>Add a section first. The plot runs where its plane meets the wall.</Hint>}
    </>
  );
}

export function PlotsPanel() {
  const { view, manifest } = useStage();
  if (manifest.fields.length === 0) return null;
  return (
    <Section title="Plot along a line or a wall" open={view.line !== null}>
      <LineSettings />
      {topDimension(manifest) > 1 && <WallButton />}
    </Section>
  );
}
