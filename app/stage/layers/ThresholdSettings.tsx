import type { LayerOf } from "../../../core/view/layer-schema";
import { quantityOf, rangeOf, type Quantity } from "../../../core/view/quantity";
import type { QuantityName } from "../../../core/view/values";
import { useLayer } from "../context";
import { Check, Choice, Hint, Slider } from "../inputs";
import panels from "../panels/panels.module.css";
import { NumberInput } from "../typed-inputs";
import { ComponentChoice } from "./ComponentChoice";
import { THRESHOLD_START, valueInRange } from "./new-layers";
import { colouringFields } from "./offered-fields";

const ENDS = [
  { key: "min", label: "At least", start: THRESHOLD_START },
  { key: "max", label: "At most", start: 0.95 },
] as const;

const rawName = ({ field }: Quantity): string => field.smoothOf ?? field.name;

export function ThresholdSettings({ layer }: { layer: LayerOf<"threshold"> }) {
  const { manifest, set } = useLayer(layer);
  const fields = colouringFields(manifest);
  const quantity = quantityOf(fields, layer.of);
  if (!quantity) return null;
  const [low, high] = rangeOf(quantity.field, quantity.component) ?? [0, 1];
  /** The values of one field mean nothing in another, unless that is its reconstruction. */
  function turnTo(of: QuantityName) {
    const next = quantityOf(fields, of);
    const isSame = next && quantity && rawName(next) === rawName(quantity) && next.component === quantity.component;
    if (next) set(isSame ? { of } : { of, min: valueInRange(next, THRESHOLD_START), max: null });
  }
  return (
    <>
      <Choice
        label="Of"
        value={quantity.field.name}
        options={fields.map(({ name }) => [name, name])}
        onChange={(field) => turnTo({ field, component: null })}
      />
      <ComponentChoice
        label="Its component"
        quantity={quantity}
        onChange={(component) => turnTo({ ...layer.of, component })}
      />
      {manifest?.fields.some(({ smoothOf }) => quantity.field.isDerived && smoothOf === quantity.field.name) && (
        <Hint>Where it jumps inside polyhedra, the threshold is that of its continuous reconstruction.</Hint>
      )}
      {ENDS.map(({ key, label, start }) => {
        const value = layer[key];
        return (
          <div key={key}>
            <Check
              label={label}
              value={value !== null}
              onChange={(isOn) => set({ [key]: isOn ? valueInRange(quantity, start) : null })}
            />
            {value !== null && (
              <div className={panels.row}>
                <NumberInput label={label} value={value} digits={9} onChange={(next) => set({ [key]: next })} />
                <Slider
                  label={`${label}, in the range`}
                  {...{ value: (value - low) / (high - low) || 0, min: 0, max: 1, step: 0.002 }}
                  onChange={(fraction, settled) => set({ [key]: valueInRange(quantity, fraction) }, settled)}
                />
              </div>
            )}
          </div>
        );
      })}
    </>
  );
}
