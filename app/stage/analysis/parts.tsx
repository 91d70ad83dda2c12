import { quantityAt, type Component } from "../../../core/element/quantity";
import type { Vec3 } from "../../../core/vector";
import { quantityOf, type Quantity } from "../../../core/view/quantity";
import { ErrorText } from "../../ui/Form";
import { useStage } from "../context";
import { download } from "../download";
import { NumberInput } from "../typed-inputs";
import panels from "../panels/panels.module.css";
import styles from "./analysis.module.css";
import type { Answer } from "./use-answer";

/** What probes and plots read: the field of the chosen layer, unless that is of another dataset. */
export function useQuantity(): Quantity | null {
  const { manifest, view, chosen } = useStage();
  const layer = [chosen, ...view.layers].find((each) => each?.dataset === null);
  return quantityOf(manifest.fields, layer ?? { field: null, component: null });
}

/** The shown component or magnitude of a value, or null where there is none. */
export function shownOf(component: Component, value: number[] | null): number | null {
  const shown = value ? quantityAt(value, 0, value.length, component) : NaN;
  return Number.isFinite(shown) ? shown : null;
}

export const Working = ({ label, answer }: { label: string; answer: Answer<unknown> }) => (
  <>
    {answer.progress !== null && <progress className={styles.progress} aria-label={label} value={answer.progress} />}
    {answer.error && <ErrorText>{answer.error}</ErrorText>}
  </>
);

export const PointInput = ({ label, point, onChange }: { label: string; point: Vec3; onChange(point: Vec3): void }) => (
  <div className={panels.row}>
    {["x", "y", "z"].map((name, axis) => (
      <NumberInput
        key={name}
        label={`${label}, ${name}`}
        value={point[axis]}
        digits={5}
        onChange={(value) => onChange(point.with(axis, value) as Vec3)}
      />
    ))}
  </div>
);

export const saveCsv = (text: string, name: string): void => download(new Blob([text], { type: "text/csv" }), name);
