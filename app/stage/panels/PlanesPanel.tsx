import { Eye, EyeOff, FlipHorizontal2, Move3d, Plus, Trash2 } from "lucide-react";
import { dimensionOf } from "../../../core/element/shapes";
import { boxCentre, length, subtract, type Vec3 } from "../../../core/vector";
import { MAX_PLANES, type Equation, type Plane } from "../../../core/view/schema";
import { IconButton } from "../../ui/IconButton";
import { useStage } from "../context";
import { Hint, Section, Select, Slider } from "../inputs";
import { NumberInput } from "../typed-inputs";
import { placeInBox, planeThrough } from "../planes";
import styles from "./panels.module.css";

const MODES: [Plane["mode"], string][] = [
  ["clip", "Clip only"],
  ["crinkle", "Crinkle"],
  ["cap", "Cap"],
  ["slice", "Slice"],
];
const AXES: Vec3[] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

/** Which plane has its handle in the scene. It is each person's own choice. */
export interface HandleChoice {
  handled: number | null;
  onHandle(plane: number | null): void;
}

function PlaneCard({ n, hasVolume, handled, onHandle }: { n: number; hasVolume: boolean } & HandleChoice) {
  const { viewer, view, manifest, change } = useStage();
  const plane = view.planes[n];
  const { equation, enabled } = plane;
  const { normal, centre, offset, low, high } = placeInBox(equation, manifest.box);
  const set = (patch: Partial<Plane>, settled?: boolean) =>
    change({ planes: view.planes.with(n, { ...plane, ...patch }) }, settled);
  const turnTo = (direction: Vec3) => set({ equation: planeThrough(centre, direction) });
  const withTerm = (term: number, value: number) => equation.with(term, value) as Equation;
  function remove() {
    change({ planes: view.planes.toSpliced(n, 1) });
    onHandle(null);
  }
  return (
    <div className={styles.card} role="group" aria-label={`Plane ${n + 1}`}>
      <div className={styles.row}>
        {hasVolume ? (
          <Select label="Mode" value={plane.mode} options={MODES} onChange={(mode) => set({ mode })} />
        ) : (
          <span>Plane {n + 1}</span>
        )}
        <IconButton
          icon={Move3d}
          label="Show the handle"
          aria-pressed={handled === n}
          onClick={() => onHandle(handled === n ? null : n)}
        />
        <IconButton
          icon={enabled ? Eye : EyeOff}
          label={enabled ? "Turn off" : "Turn on"}
          onClick={() => set({ enabled: !enabled })}
        />
        <IconButton icon={Trash2} label="Remove" onClick={remove} />
      </div>
      <div className={styles.row}>
        {AXES.map((axis, a) => (
          <button
            key={a}
            type="button"
            aria-label={`Normal along ${"xyz"[a]}`}
            aria-pressed={Math.abs(normal[a]) === 1}
            onClick={() => turnTo(axis)}
          >
            {"XYZ"[a]}
          </button>
        ))}
        <button
          type="button"
          title="Face the camera"
          onClick={() => turnTo(subtract(viewer.camera.eye, viewer.camera.target))}
        >
          View
        </button>
        <IconButton
          icon={FlipHorizontal2}
          label="Flip"
          onClick={() => set({ equation: equation.map((x) => 0 - x) as Equation })}
        />
      </div>
      <Slider
        label="Position"
        value={(offset - low) / (high - low) || 0}
        min={0}
        max={1}
        step={0.002}
        onChange={(t, settled) => set({ equation: [...normal, 0 - (low + t * (high - low))] }, settled)}
      />
      <div className={styles.equation}>
        {["a", "b", "c", "d"].map((name, term) => (
          <label key={name}>
            <span aria-hidden>{name}</span>
            <NumberInput
              label={name}
              value={equation[term]}
              digits={term < 3 ? 5 : 10}
              check={(value) => length(withTerm(term, value)) === 0 && "a, b and c must not all be 0."}
              onChange={(value) => set({ equation: withTerm(term, value) })}
            />
          </label>
        ))}
      </div>
    </div>
  );
}

export function PlanesPanel(choice: HandleChoice) {
  const { viewer, view, manifest, change } = useStage();
  const { planes } = view;
  const hasVolume = manifest.blocks.some(({ shape }) => dimensionOf(shape) === 3);
  function add() {
    // The unused axis that points most at the camera, so that the cut can be seen at once.
    const towardsEye = subtract(viewer.camera.eye, viewer.camera.target);
    const merit = (a: number) =>
      Math.abs(towardsEye[a]) / length(towardsEye) -
      2 * planes.filter(({ equation }) => Math.abs(equation[a]) === length(equation)).length -
      (manifest.box.min[a] === manifest.box.max[a] ? 100 : 0);
    const [axis] = [0, 1, 2].sort((a, b) => merit(b) - merit(a));
    const equation = planeThrough(
      boxCentre(manifest.box),
      [0, 0, 0].with(axis, Math.sign(towardsEye[axis]) || 1) as Vec3,
    );
    change({ planes: [...planes, { equation, mode: hasVolume ? "cap" : "clip", enabled: true }] });
    choice.onHandle(planes.length);
  }
  return (
    <Section title="Clip planes" open={planes.length > 0} note={planes.length || null}>
      {planes.map((_, n) => (
        <PlaneCard key={n} n={n} hasVolume={hasVolume} {...choice} />
      ))}
      <button type="button" disabled={planes.length >= MAX_PLANES} onClick={add}>
        <Plus /> Add a plane
      </button>
      {planes.length > 0 && <Hint>The side where ax + by + cz + d is above 0 is taken away.</Hint>}
    </Section>
  );
}
