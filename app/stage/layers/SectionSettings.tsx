import { FlipHorizontal2 } from "lucide-react";
import { useState } from "react";
import { boxDiagonal, dot, length, subtract, type Vec3 } from "../../../core/vector";
import type { Section } from "../../../core/view/layers";
import type { Equation } from "../../../core/view/schema";
import { IconButton } from "../../ui/IconButton";
import { toast } from "../../ui/Toasts";
import { PointInput } from "../analysis/parts";
import { useLayer, useStage } from "../context";
import { Choice, Hint, Line, Slider } from "../inputs";
import panels from "../panels/panels.module.css";
import { anchorIn, placeInBox, planeThrough } from "../planes";
import { NumberInput } from "../typed-inputs";
import { coordinateOf } from "./layer-name";
import { hasVolume } from "./new-layers";

const MODES: [Section["mode"], string][] = [
  ["slice", "Slice"],
  ["cap", "Cap: slice and clip"],
  ["crinkle", "Crinkle: whole cells"],
  ["clip", "Clip only"],
];
const FORMS = (["Coordinate", "Point and normal", "Equation"] as const).map((form) => [form, form] as const);
const NO_NORMAL = "The normal must not be 0.";

function EquationInput({ equation, onChange }: { equation: Equation; onChange(equation: Equation): void }) {
  const withTerm = (term: number, value: number) => equation.with(term, value) as Equation;
  return (
    <div className={panels.equation}>
      {["a", "b", "c", "d"].map((name, term) => (
        <label key={name}>
          <span aria-hidden>{name}</span>
          <NumberInput
            label={name}
            value={equation[term]}
            digits={term < 3 ? 5 : 10}
            check={(value) => length(withTerm(term, value)) === 0 && "a, b and c must not all be 0."}
            onChange={(value) => onChange(withTerm(term, value))}
          />
        </label>
      ))}
    </div>
  );
}

export function SectionSettings({ layer }: { layer: Section }) {
  const { viewer, manifest: shown } = useStage();
  const { manifest: own, set } = useLayer(layer);
  const manifest = own ?? shown;
  const [chosenForm, setForm] = useState<(typeof FORMS)[number][0]>("Coordinate");
  // A plane has no point or length of normal of its own, so those that were typed stay for as long as they fit it.
  const [typed, setTyped] = useState<{ point: Vec3; normal: Vec3 } | null>(null);
  const { equation } = layer;
  const place = placeInBox(equation, manifest.box, anchorIn(manifest.box, viewer.camera));
  const { offset, low, high } = place;
  const isOnPlane = typed && Math.abs(dot(place.normal, typed.point) - offset) <= 1e-9 * boxDiagonal(manifest.box);
  const point = isOnPlane ? typed.point : place.centre;
  const normal =
    typed && dot(typed.normal, place.normal) > (1 - 1e-12) * length(typed.normal) ? typed.normal : place.normal;
  const coordinate = coordinateOf(equation);
  const form = chosenForm === "Coordinate" && !coordinate ? "Point and normal" : chosenForm;

  function moveTo(through: Vec3, direction: Vec3) {
    if (length(direction) === 0) return toast(NO_NORMAL, true);
    setTyped({ point: through, normal: direction });
    set({ equation: planeThrough(through, direction) });
  }
  return (
    <>
      {hasVolume(manifest) && (
        <Choice label="Mode" value={layer.mode} options={MODES} onChange={(mode) => set({ mode })} />
      )}
      <div className={panels.row}>
        {[0, 1, 2].map((axis) => (
          <button
            key={axis}
            type="button"
            aria-label={`Normal along ${"xyz"[axis]}`}
            aria-pressed={coordinate?.axis === axis}
            onClick={() => moveTo(point, [0, 0, 0].with(axis, 1) as Vec3)}
          >
            {"XYZ"[axis]}
          </button>
        ))}
        <button
          type="button"
          title="Face the camera"
          onClick={() => moveTo(point, subtract(viewer.camera.eye, viewer.camera.target))}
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
        {...{ value: (offset - low) / (high - low) || 0, min: 0, max: 1, step: 0.002 }}
        onChange={(t, settled) => set({ equation: [...place.normal, 0 - (low + t * (high - low))] }, settled)}
      />
      <Choice label="Set by" value={form} options={coordinate ? FORMS : FORMS.slice(1)} onChange={setForm} />
      {form === "Coordinate" && coordinate && (
        <Line label={`${"xyz"[coordinate.axis]} =`}>
          <NumberInput
            label="Coordinate"
            value={coordinate.value}
            onChange={(value) => moveTo(point.with(coordinate.axis, value) as Vec3, place.normal)}
          />
        </Line>
      )}
      {form === "Point and normal" && (
        <>
          <Line label="Point">
            <PointInput label="Point" point={point} onChange={(next) => moveTo(next, normal)} />
          </Line>
          <Line label="Normal">
            <PointInput label="Normal" point={normal} onChange={(next) => moveTo(point, next)} />
          </Line>
        </>
      )}
      {form === "Equation" && (
        <>
          <EquationInput equation={equation} onChange={(next) => set({ equation: next })} />
          <Hint>It clips away the side where ax + by + cz + d is above 0.</Hint>
        </>
      )}
    </>
  );
}
