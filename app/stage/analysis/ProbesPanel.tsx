import { X } from "lucide-react";
import { useCallback } from "react";
import { unitOf, withUnit } from "../../../core/view/measurements";
import type { Quantity } from "../../../core/view/quantity";
import { MAX_PROBES, type View } from "../../../core/view/schema";
import { readProbes } from "../../../viewer/analysis/probes";
import { probesCsv, valueNamed } from "../../../viewer/analysis/tables";
import { IconButton } from "../../ui/IconButton";
import { useStage } from "../context";
import { Check, Hint, Section } from "../inputs";
import panels from "../panels/panels.module.css";
import { roundCentre } from "../rounding";
import { exact } from "../wording";
import styles from "./analysis.module.css";
import { Extremes } from "./Extremes";
import { PointInput, Working, saveCsv, shownOf, useQuantity } from "./parts";
import { curveColour } from "../../../core/view/palette";
import { useAnswer, useSame } from "./use-answer";

type Probes = View["probes"];

function freeName(probes: Probes): string {
  let number = 1;
  while (probes.some(({ name }) => name === `P${number}`)) number++;
  return `P${number}`;
}

function ProbeList({ quantity }: { quantity: Quantity }) {
  const { viewer, view, index, manifest, inspection, change } = useStage();
  const probes = useSame(view.probes);
  const answer = useAnswer(
    useCallback(async () => {
      const step = manifest && probes.length > 0 ? await viewer.stepData() : null;
      return (
        step && {
          probes,
          found: await readProbes(
            step,
            probes.map(({ point }) => point),
          ),
        }
      );
    }, [viewer, manifest, probes]),
  );
  const found = answer.value?.probes === probes ? answer.value.found : null;
  const step = Math.min(view.step, index.steps.length - 1);
  function textAt(n: number): string {
    if (!found?.[n]) return found ? "outside the mesh" : "…";
    const value = shownOf(quantity.component, valueNamed(found[n], quantity.field.name));
    return value === null ? "no value" : withUnit(exact(value), unitOf(view.units, quantity.field));
  }
  const add = () =>
    change({
      probes: [...probes, { name: freeName(probes), point: inspection?.pick.point ?? roundCentre(manifest.box) }],
    });
  return (
    <>
      {probes.map((probe, n) => (
        <div key={n} className={panels.card} role="group" aria-label={`Probe ${probe.name}`}>
          <div className={styles.probe}>
            <i style={{ background: curveColour(n) }} />
            <b>{probe.name}</b>
            <output aria-live="off">{textAt(n)}</output>
            <IconButton
              icon={X}
              label={`Remove ${probe.name}`}
              onClick={() => change({ probes: probes.toSpliced(n, 1) })}
            />
          </div>
          <PointInput
            label={probe.name}
            point={probe.point}
            onChange={(point) => change({ probes: probes.with(n, { ...probe, point }) })}
          />
        </div>
      ))}
      {answer.error && <Working label="Reading the probes" answer={answer} />}
      <div className={panels.row}>
        <button type="button" disabled={probes.length >= MAX_PROBES} onClick={add}>
          {inspection ? "Pin the pick" : "Add a probe"}
        </button>
        {found && (
          <button
            type="button"
            disabled={answer.progress !== null}
            onClick={() =>
              saveCsv(
                probesCsv(probes, [{ run: "", step, time: index.steps[step].time, found }], manifest.fields),
                "probes.csv",
              )
            }
          >
            Save as CSV
          </button>
        )}
      </div>
      {probes.length === 0 && !inspection && (
        <Hint>Click the model to pin that point, or add a probe and type its place.</Hint>
      )}
      {probes.length > 0 && index.steps.length > 1 && (
        <Check
          label="Plot over time"
          value={view.plot?.kind === "probes"}
          onChange={(isOn) => change({ plot: isOn ? { kind: "probes", fields: [] } : null })}
        />
      )}
    </>
  );
}

export function ProbesPanel() {
  const { probes } = useStage().view;
  const quantity = useQuantity();
  if (!quantity) return null;
  return (
    <Section title="Probes and extremes" open={probes.length > 0} note={probes.length || undefined}>
      <Extremes quantity={quantity} />
      <ProbeList quantity={quantity} />
    </Section>
  );
}
