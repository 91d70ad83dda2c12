import { smoothName } from "../../../core/dataset/added-fields";
import type { Layer } from "../../../core/view/layer-schema";
import { quantityOf } from "../../../core/view/quantity";
import { useLayer } from "../context";
import { Choice, ColourInput, Group, Hint, Line } from "../inputs";
import { ComponentChoice } from "./ComponentChoice";
import { colouringFields } from "./offered-fields";
import { ScaleSettings } from "./ScaleSettings";

/** What the colour input starts from: near what is drawn while a layer has no colour of its own. */
const [GREY, INK] = ["#a8b0bd", "#12141a"];

export function ColourSettings({ layer }: { layer: Layer }) {
  const { manifest, legend, set } = useLayer(layer);
  const fields = colouringFields(manifest);
  const quantity = quantityOf(fields, layer);
  const byField = quantity && layer.colourBy === "field";
  const options: [number | Layer["colourBy"], string][] = [
    ...fields.map(({ name }, slot): [number, string] => [slot, name]),
    ["reference", "Patch or region"],
    ["solid", "Solid colour"],
  ];
  return (
    <Group title="Colour">
      <Choice
        label="Colour by"
        value={byField ? quantity.slot : layer.colourBy === "field" ? "solid" : layer.colourBy}
        options={options}
        onChange={(choice) =>
          set(
            typeof choice === "number"
              ? { colourBy: "field", field: fields[choice].name, component: null }
              : { colourBy: choice },
          )
        }
      />
      {!byField && layer.colourBy !== "reference" && (
        <Line label="Colour">
          <ColourInput
            label="Colour of the layer"
            value={layer.colour ?? (layer.kind === "arrows" || layer.wireframe ? INK : GREY)}
            onChange={(colour, settled) => set({ colourBy: "solid", colour }, settled)}
          />
        </Line>
      )}
      {manifest && !quantity && <Hint>This mesh has no field. Add a solution file to it on the project’s page.</Hint>}
      {byField && (
        <ComponentChoice label="Component" quantity={quantity} onChange={(component) => set({ component })} />
      )}
      {byField && legend && [quantity.field.name, smoothName(quantity.field.name)].includes(legend.field) && (
        <ScaleSettings legend={legend} isSampled={quantity.field.isDerived} />
      )}
    </Group>
  );
}
