import { Plus, X } from "lucide-react";
import { unitOf, titleWithUnit } from "../../../core/view/measurements";
import { leadingQuantity } from "../../../core/view/panes";
import { MAX_PLOTTED_FIELDS, type PlotOf } from "../../../core/view/plot";
import { isSameName, quantityOf, titleOf, type Quantity } from "../../../core/view/quantity";
import type { QuantityName } from "../../../core/view/values";
import { IconButton } from "../../ui/IconButton";
import { useSame } from "../analysis/use-answer";
import { useStage } from "../context";
import { Select } from "../inputs";
import { colouringFields } from "../layers/offered-fields";
import styles from "./plots.module.css";

type FieldPlot = PlotOf<"line" | "wall" | "probes">;

/** A quantity as a plot draws it, in whichever run. */
export interface Plotted extends Pick<Quantity, "component"> {
  field: Pick<Quantity["field"], "name" | "componentNames" | "smoothOf">;
  label: string;
  isRight: boolean;
}

function useQuantities({ fields }: FieldPlot): Quantity[] {
  const { manifest, view } = useStage();
  const names = fields.length > 0 ? fields : [leadingQuantity(view) ?? { field: null, component: null }];
  return names.flatMap((name) => quantityOf(colouringFields(manifest), name) ?? []);
}

/** Those in the unit of the first are on the left axis. It is the same list while it says the same. */
export function usePlotted(plot: FieldPlot): Plotted[] {
  const { units } = useStage().view;
  const quantities = useQuantities(plot);
  const axisOf = ({ field }: Quantity) => unitOf(units, field) || `of ${field.smoothOf ?? field.name}`;
  return useSame(
    quantities.map((quantity) => {
      const { name, componentNames, smoothOf } = quantity.field;
      return {
        ...{ field: { name, componentNames, smoothOf }, component: quantity.component },
        label: titleWithUnit(titleOf(quantity), unitOf(units, quantity.field)),
        isRight: axisOf(quantity) !== axisOf(quantities[0]),
      };
    }),
  );
}

const nameOf = ({ field, component }: Quantity): QuantityName => ({ field: field.name, component });

export function PlottedFields({ plot }: { plot: FieldPlot }) {
  const { manifest, change } = useStage();
  const chosen = useQuantities(plot).map(nameOf);
  const offered = colouringFields(manifest).flatMap((field, slot): Quantity[] => {
    const components = [...field.componentNames.keys()];
    return (components.length > 1 ? [null, ...components] : components).map((component) => ({
      slot,
      field,
      component,
    }));
  });
  const options = offered.map((quantity, n) => [n, titleOf(quantity)] as const);
  const set = (fields: QuantityName[]) => change({ plot: { ...plot, fields } });
  const next = offered.map(nameOf).find((name) => chosen.every(({ field }) => field !== name.field));
  return (
    <>
      {chosen.map((name, n) => (
        <span key={n} className={styles.field}>
          <Select
            label={`Plotted field ${n + 1}`}
            value={offered.findIndex((quantity) => isSameName(nameOf(quantity), name))}
            options={options}
            onChange={(choice) => set(chosen.with(n, nameOf(offered[choice])))}
          />
          {chosen.length > 1 && (
            <IconButton icon={X} label={`Remove plotted field ${n + 1}`} onClick={() => set(chosen.toSpliced(n, 1))} />
          )}
        </span>
      ))}
      {chosen.length < Math.min(MAX_PLOTTED_FIELDS, offered.length) && (
        <IconButton icon={Plus} label="Plot another field" onClick={() => set([...chosen, next ?? chosen[0]])} />
      )}
    </>
  );
}
