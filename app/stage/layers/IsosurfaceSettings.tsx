import { Plus, X } from "lucide-react";
import { MAX_ISOSURFACES, type LayerOf } from "../../../core/view/layer-schema";
import { levelQuantityOf, quantityOf, rangeOf } from "../../../core/view/quantity";
import type { QuantityName } from "../../../core/view/values";
import { IconButton } from "../../ui/IconButton";
import { useLayer } from "../context";
import { Choice, Hint, Slider } from "../inputs";
import panels from "../panels/panels.module.css";
import { NumberInput } from "../typed-inputs";
import { ComponentChoice } from "./ComponentChoice";
import { valueInRange } from "./new-layers";
import { ownFields } from "./offered-fields";

/** Where each new value goes in the range. */
const FIRST_PLACES = [0.5, 0.75, 0.25, 0.625, 0.375, 0.875, 0.125, 0.5625];

export function IsosurfaceSettings({ layer }: { layer: LayerOf<"isosurface"> }) {
  const { manifest, set } = useLayer(layer);
  const { values } = layer;
  const fields = manifest?.fields ?? [];
  const quantity = levelQuantityOf(fields, layer.of);
  if (!quantity) return null;
  const [min, max] = rangeOf(quantity.field, quantity.component) ?? [0, 1];
  /** The values of one field mean nothing in another. */
  function turnTo(of: QuantityName) {
    const next = quantityOf(fields, of);
    if (next) set({ of, values: values.map((_, n) => valueInRange(next, FIRST_PLACES[n])) });
  }
  return (
    <>
      <Choice
        label="Of"
        value={quantity.field.smoothOf ?? quantity.field.name}
        options={ownFields(manifest).map(({ name }) => [name, name])}
        onChange={(field) => turnTo({ field, component: null })}
      />
      <ComponentChoice
        label="Its component"
        quantity={quantity}
        onChange={(component) => turnTo({ ...layer.of, component })}
      />
      {quantity.field.smoothOf !== undefined && (
        <Hint>It jumps from cell to cell, so this is the isosurface of its continuous reconstruction.</Hint>
      )}
      {values.map((value, n) => (
        <div key={n} className={panels.row}>
          <NumberInput
            label={`Isovalue ${n + 1}`}
            value={value}
            digits={9}
            onChange={(next) => set({ values: values.with(n, next) })}
          />
          <Slider
            label={`Isovalue ${n + 1} in the range`}
            {...{ value: (value - min) / (max - min) || 0, min: 0, max: 1, step: 0.002 }}
            onChange={(fraction, settled) => set({ values: values.with(n, valueInRange(quantity, fraction)) }, settled)}
          />
          <IconButton
            icon={X}
            label={`Remove isovalue ${n + 1}`}
            onClick={() => set({ values: values.toSpliced(n, 1) })}
          />
        </div>
      ))}
      <button
        type="button"
        disabled={values.length >= MAX_ISOSURFACES}
        onClick={() => set({ values: [...values, valueInRange(quantity, FIRST_PLACES[values.length])] })}
      >
        <Plus /> Add a value
      </button>
    </>
  );
}
