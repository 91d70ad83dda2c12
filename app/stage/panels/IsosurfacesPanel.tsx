import { Plus, X } from "lucide-react";
import { dimensionOf } from "../../../core/element/shapes";
import { isosurfaceQuantity, rangeOf } from "../../../core/view/legend";
import { MAX_ISOSURFACES } from "../../../core/view/layer-schema";
import { IconButton } from "../../ui/IconButton";
import { useGroup, useStage } from "../context";
import { Check, Choice, Hint, Section, Slider } from "../inputs";
import { NumberInput } from "../typed-inputs";
import { roundWithin } from "../rounding";
import { ComponentChoice } from "./ComponentChoice";
import styles from "./panels.module.css";

/** Where each new value goes in the range. */
const FIRST_PLACES = [0.5, 0.75, 0.25, 0.625, 0.375, 0.875, 0.125, 0.5625];

export function IsosurfacesPanel() {
  const { view, manifest, change } = useStage();
  const [isosurfaces, set] = useGroup("isosurfaces");
  const { values } = isosurfaces;
  const quantity = isosurfaceQuantity(manifest.fields, view);
  if (!quantity || manifest.blocks.every(({ shape }) => dimensionOf(shape) < 3)) return null;
  const [min, max] = rangeOf(quantity.field, quantity.component) ?? [0, 1];
  const valueAt = (fraction: number) =>
    Math.min(max, Math.max(min, roundWithin(min + fraction * (max - min), max - min)));
  // The boundary would hide the first isosurface, and is missed after the last.
  const setValues = (next: number[]) =>
    change({
      isosurfaces: { ...isosurfaces, values: next },
      ...((values.length === 0 || next.length === 0) && { showSurface: next.length === 0 }),
    });
  const fields = [
    [null, "The colouring field"] as const,
    ...manifest.fields.filter(({ isDerived }) => !isDerived).map(({ name }) => [name, name] as const),
  ];

  return (
    <Section title="Isosurfaces" open={values.length > 0} note={values.length || null}>
      <Choice<string | null>
        label="Of"
        value={isosurfaces.field && quantity.field.name}
        options={fields}
        onChange={(field) => set({ field, component: null })}
      />
      {isosurfaces.field !== null && (
        <ComponentChoice label="Its component" quantity={quantity} onChange={(component) => set({ component })} />
      )}
      {values.map((value, n) => (
        <div key={n} className={styles.row}>
          <NumberInput
            label={`Isovalue ${n + 1}`}
            value={value}
            digits={9}
            onChange={(next) => set({ values: values.with(n, next) })}
          />
          <Slider
            label={`Isovalue ${n + 1} in the range`}
            value={(value - min) / (max - min) || 0}
            min={0}
            max={1}
            step={0.002}
            onChange={(fraction, settled) => set({ values: values.with(n, valueAt(fraction)) }, settled)}
          />
          <IconButton icon={X} label={`Remove isovalue ${n + 1}`} onClick={() => setValues(values.toSpliced(n, 1))} />
        </div>
      ))}
      {quantity.field.degree === 0 && (
        <Hint>
          {quantity.field.isDerived
            ? "A derived field can colour an isosurface, but not define one."
            : "This field is constant in each cell, so it has no isosurface."}
        </Hint>
      )}
      {values.some((value) => value < min || value > max) && (
        <Hint>A value is outside the field’s range, so it has no isosurface.</Hint>
      )}
      {values.length > 0 && view.planes.some(({ enabled, mode }) => enabled && mode !== "clip") && (
        <Hint>A plane’s section may hide it. Set the plane to “Clip only” to look inside.</Hint>
      )}
      <button
        type="button"
        disabled={values.length >= MAX_ISOSURFACES}
        onClick={() => setValues([...values, valueAt(FIRST_PLACES[values.length])])}
      >
        <Plus /> Add an isosurface
      </button>
      {values.length > 0 && (
        <Check
          label="Show the boundary too"
          value={view.showSurface}
          onChange={(showSurface) => change({ showSurface })}
        />
      )}
    </Section>
  );
}
