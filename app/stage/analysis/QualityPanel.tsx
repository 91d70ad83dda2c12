import { useCallback, useState } from "react";
import { MEASURES, MEASURE_NAMES, type MeasureName } from "../../../core/quality/measures";
import { HISTOGRAM_BINS, type Survey } from "../../../core/quality/survey";
import { MAX_LAYERS } from "../../../core/view/layer-schema";
import { withUnit } from "../../../core/view/measurements";
import { SCALED_JACOBIAN } from "../../../core/view/schema";
import { stepIn } from "../../../core/view/step-text";
import type { TaskControl } from "../../../core/work";
import { capitalised, countText } from "../../client/format";
import { colouredBy } from "../commands";
import { useStage } from "../context";
import { Check, Choice, Hint, Section, SliderLine } from "../inputs";
import { addLayer } from "../layers/new-layers";
import { exact } from "../wording";
import styles from "./analysis.module.css";
import { Working } from "./parts";
import { Histogram, WorstElements } from "./QualityFindings";
import { useAnswer, useSame } from "./use-answer";

type Measure = MeasureName | typeof SCALED_JACOBIAN;

const DEFAULT_THRESHOLD = 0.5;
const count = (number: number) => number.toLocaleString("en");

function ColourBy({ measure }: { measure: Measure }) {
  const stage = useStage();
  const { chosen, change } = stage;
  return (
    <Check
      label={`Colour by the ${measure}`}
      value={chosen?.field === measure && chosen.colourBy === "field"}
      onChange={(isOn) => change({ layers: colouredBy(stage, isOn ? measure : null) })}
    />
  );
}

function Jacobian({ survey: { histogram, worst } }: { survey: Survey }) {
  const { view, change } = useStage();
  const { below } = view.quality;
  const edgeOf = (bin: number) => ((2 * bin) / HISTOGRAM_BINS - 1).toFixed(1);
  const bins = histogram.map((own, bin) => ({
    count: own,
    range: `${edgeOf(bin)} to ${edgeOf(bin + 1)}`,
    isPoor: bin < HISTOGRAM_BINS / 2,
  }));
  const poor = worst
    .filter(({ ratio }) => ratio < 1)
    .map((each) => ({
      ...each,
      text: each.ratio.toFixed(3),
      fault: each.status === "valid" ? undefined : each.status,
    }));
  return (
    <>
      <Hint>1 is undistorted, and 0 or less is invalid.</Hint>
      <Histogram of={SCALED_JACOBIAN} bins={bins} ticks={["−1", "0", "1"]} />
      <WorstElements worst={poor} />
      <ColourBy measure={SCALED_JACOBIAN} />
      <Check
        label="Only the poor elements"
        value={below !== null}
        onChange={(isOn) => change({ quality: { below: isOn ? DEFAULT_THRESHOLD : null } })}
      />
      {below !== null && (
        <SliderLine
          label="Below"
          value={below}
          min={-1}
          max={1}
          step={0.01}
          shown={below.toFixed(2)}
          onChange={(value, settled) => change({ quality: { below: value } }, settled)}
        />
      )}
    </>
  );
}

function OtherMeasure({ name, survey }: { name: MeasureName; survey: Survey }) {
  const stage = useStage();
  const [{ mean, poor, histogram, worst }, { limit, unit = "", edgeOf }] = [survey.measures[name], MEASURES[name]];
  if (worst.length === 0) return <Hint>Only surfaces and volumes have this measure.</Hint>;
  const text = (value: number, digits = 4) => withUnit(exact(value, digits), unit);
  const bins = histogram.map((own, bin) => ({
    count: own,
    range: `${text(edgeOf(bin), 3)} ${bin + 1 < HISTOGRAM_BINS ? `to ${text(edgeOf(bin + 1), 3)}` : "or more"}`,
    isPoor: edgeOf(bin) >= limit * (1 - 1e-9),
  }));
  const quantity = { field: name, component: null };
  const min = poor > 0 ? limit : worst[worst.length - 1].value;
  return (
    <>
      <p role="status" aria-label={capitalised(name)} className={poor > 0 ? styles.bad : undefined}>
        At most {text(worst[0].value)}, mean {text(mean)}. {countText(poor, "cell")} above {text(limit)}.
      </p>
      <Histogram of={name} bins={bins} ticks={[0, 0.5, 1].map((share) => text(edgeOf(share * HISTOGRAM_BINS)))} />
      <WorstElements worst={worst.map((element) => ({ ...element, text: text(element.value) }))} />
      <ColourBy measure={name} />
      <button
        type="button"
        disabled={stage.view.layers.length >= MAX_LAYERS}
        onClick={() => addLayer(stage, "threshold", { of: quantity, ...quantity, min, max: null })}
      >
        Add a layer of the poorest
      </button>
    </>
  );
}

function Findings({ survey }: { survey: Survey }) {
  const { valid, invalid, undecided, unchecked, worst } = survey;
  // Straight cells all have a scaled Jacobian of 1.
  const [measure, setMeasure] = useState<Measure>(
    worst.some(({ ratio }) => ratio < 1) ? SCALED_JACOBIAN : MEASURE_NAMES[0],
  );
  const offered: Measure[] = [...(worst.length > 0 ? [SCALED_JACOBIAN as Measure] : []), ...MEASURE_NAMES];
  return (
    <>
      {worst.length > 0 && (
        <p role="status" aria-label="Validity" className={invalid + undecided > 0 ? styles.bad : undefined}>
          {count(valid)} valid, {count(invalid)} invalid, {count(undecided)} undecided
        </p>
      )}
      {unchecked > 0 && <Hint>{count(unchecked)} polygons or polyhedra have no Jacobian to check.</Hint>}
      <Choice
        label="Measure"
        value={measure}
        options={offered.map((name) => [name, capitalised(name)])}
        onChange={setMeasure}
      />
      {measure === SCALED_JACOBIAN ? <Jacobian survey={survey} /> : <OtherMeasure name={measure} survey={survey} />}
    </>
  );
}

function Quality() {
  const { viewer, view, index, manifest } = useStage();
  // Steps on a fixed mesh have the same geometry, which is surveyed once.
  const [asked, setAsked] = useState({ digest: manifest.digest, step: stepIn(index, view.step) });
  if (asked.digest !== manifest.digest) setAsked({ digest: manifest.digest, step: stepIn(index, view.step) });
  const question = useSame(index.complete ? { step: asked.step } : null);
  const answer = useAnswer(
    useCallback(async (control: TaskControl) => question && viewer.quality(question, control), [viewer, question]),
  );
  return (
    <>
      <Working label="Measuring the cells" answer={answer} />
      {answer.value && <Findings survey={answer.value} />}
    </>
  );
}

/** The work starts only when the section is opened. */
export const QualityPanel = () => (
  <Section title="Quality">
    <Quality />
  </Section>
);
