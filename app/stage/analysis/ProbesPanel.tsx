import { X } from "lucide-react";
import { useCallback, useMemo, useState } from "react";
import { boxCentre } from "../../../core/vector";
import { pivotedOn } from "../../../core/view/camera";
import type { Quantity } from "../../../core/view/legend";
import { MAX_PROBES, type View } from "../../../core/view/schema";
import type { Job } from "../../../viewer/analysis/chunks";
import { findExtreme } from "../../../viewer/analysis/extreme";
import { probeHistory, readProbes } from "../../../viewer/analysis/probes";
import { probesCsv, valueNamed } from "../../../viewer/analysis/tables";
import { IconButton } from "../../ui/IconButton";
import { attempt, toast } from "../../ui/Toasts";
import { useStage } from "../context";
import { Check, Hint, Section } from "../inputs";
import panels from "../panels/panels.module.css";
import { exact } from "../wording";
import styles from "./analysis.module.css";
import { PointInput, Working, saveCsv, shownOf, useQuantity } from "./parts";
import { Plot, curveColour } from "./Plot";
import { useAnswer, useSame } from "./use-answer";

type Probes = View["probes"];

function Extremes({ quantity }: { quantity: Quantity }) {
  const { viewer, pick, change } = useStage();
  const [busy, setBusy] = useState<number | null>(null);
  async function goTo(sign: 1 | -1) {
    setBusy(sign);
    try {
      const step = await viewer.stepData();
      const found = step && (await findExtreme(step, quantity, sign));
      if (!found) return toast("The field has no finite value at this step.");
      pick(await viewer.inspect(found.pick));
      change({ camera: pivotedOn(viewer.camera, found.pick.point) });
    } finally {
      setBusy(null);
    }
  }
  if (quantity.field.isDerived) return <Hint>A derived field has no proven minimum or maximum to go to.</Hint>;
  return (
    <div className={panels.row}>
      {([-1, 1] as const).map((sign) => (
        <button key={sign} type="button" aria-busy={busy === sign} onClick={() => busy === null && attempt(goTo(sign))}>
          Go to {sign < 0 ? "minimum" : "maximum"}
        </button>
      ))}
    </div>
  );
}

function History({ probes, quantity }: { probes: Probes; quantity: Quantity }) {
  const { viewer, view, index, manifest } = useStage();
  const asked = useSame({
    probes,
    times: index.steps.map(({ time }) => time),
    laid: [view.derived, view.warp, view.field],
  });
  const answer = useAnswer(
    useCallback(
      async (job: Job) => {
        const points = asked.probes.map(({ point }) => point);
        const history = await probeHistory((step) => viewer.stepData(step), asked.times.length, points, job);
        return {
          probes: asked.probes,
          readings: history.map((found, step) => ({ step, time: asked.times[step], found })),
        };
      },
      [viewer, asked],
    ),
  );
  const { value } = answer;
  const { component } = quantity;
  const { name } = quantity.field;
  const data = useMemo(() => {
    if (!value) return null;
    const { readings } = value;
    const byTime = readings.every(({ time }, n) => time !== null && (n === 0 || time > (readings[n - 1].time ?? 0)));
    return {
      xLabel: byTime ? "time" : "step",
      x: readings.map(({ step, time }) => (byTime ? (time ?? 0) : step)),
      curves: value.probes.map((probe, n) => ({
        label: probe.name,
        y: readings.map(({ found }) => shownOf(component, valueNamed(found[n], name))),
      })),
    };
  }, [value, name, component]);
  return (
    <>
      <Working label="Reading the steps" answer={answer} />
      {data && <Plot label="Probes over time" data={data} />}
      {value && answer.progress === null && (
        <button
          type="button"
          onClick={() => saveCsv(probesCsv(value.probes, value.readings, manifest.fields), "probes-over-time.csv")}
        >
          Save all steps as CSV
        </button>
      )}
    </>
  );
}

function freeName(probes: Probes): string {
  let number = 1;
  while (probes.some(({ name }) => name === `P${number}`)) number++;
  return `P${number}`;
}

function ProbeList({ quantity }: { quantity: Quantity }) {
  const { viewer, view, index, manifest, inspection, change } = useStage();
  const probes = useSame(view.probes);
  const [overTime, setOverTime] = useState(false);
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
    return value === null ? "no value" : exact(value);
  }
  const add = () =>
    change({
      probes: [...probes, { name: freeName(probes), point: inspection?.pick.point ?? boxCentre(manifest.box) }],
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
              saveCsv(probesCsv(probes, [{ step, time: index.steps[step].time, found }], manifest.fields), "probes.csv")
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
        <Check label="Plot over time" value={overTime} onChange={setOverTime} />
      )}
      {probes.length > 0 && overTime && <History probes={probes} quantity={quantity} />}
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
