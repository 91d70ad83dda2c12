import { useCallback } from "react";
import { HISTOGRAM_BINS, type RatedElement, type Survey } from "../../../core/quality/survey";
import { SCALED_JACOBIAN } from "../../../core/view/schema";
import type { TaskControl } from "../../../core/work";
import { surveyStep } from "../../../viewer/analysis/survey";
import { attempt } from "../../ui/Toasts";
import { colouredBy, frame } from "../commands";
import { useStage } from "../context";
import { Check, Hint, Section, SliderLine } from "../inputs";
import { elementName } from "../wording";
import styles from "./analysis.module.css";
import { Working } from "./parts";
import { useAnswer, useSame } from "./use-answer";

const DEFAULT_THRESHOLD = 0.5;
const edgeOf = (bin: number): string => ((2 * bin) / HISTOGRAM_BINS - 1).toFixed(1);

/** The heights are logarithmic, because the few bad elements are the ones that matter. */
function Histogram({ counts }: { counts: number[] }) {
  const tallest = Math.log1p(Math.max(...counts));
  const bins = counts.map((count, bin) => ({ count, text: `${edgeOf(bin)} to ${edgeOf(bin + 1)}: ${count}` }));
  const summary = bins.filter(({ count }) => count > 0).map(({ text }) => text);
  return (
    <div className={styles.histogram} role="img" aria-label={`Elements by scaled Jacobian. ${summary.join("; ")}`}>
      <div>
        {bins.map(({ count, text }, bin) => (
          <span key={bin} title={text} data-negative={bin < HISTOGRAM_BINS / 2}>
            <i style={{ height: `${(100 * Math.log1p(count)) / tallest}%` }} />
          </span>
        ))}
      </div>
      <p>
        <span>−1</span> <span>0</span> <span>1</span>
      </p>
    </div>
  );
}

function Findings({ survey: { valid, invalid, undecided, unchecked, histogram, worst } }: { survey: Survey }) {
  const stage = useStage();
  const poor = worst.filter(({ ratio }) => ratio < 1);
  async function visit({ block, number }: RatedElement) {
    const found = await stage.viewer.findElement(block, number);
    stage.pick(found);
    if (found) frame(stage, found);
  }
  return (
    <>
      <p role="status" aria-label="Validity" className={invalid + undecided > 0 ? styles.bad : undefined}>
        {valid.toLocaleString("en")} valid, {invalid.toLocaleString("en")} invalid, {undecided.toLocaleString("en")}{" "}
        undecided
      </p>
      {unchecked > 0 && <Hint>{unchecked.toLocaleString("en")} polygons or polyhedra have no Jacobian to check.</Hint>}
      {worst.length > 0 && <Hint>Elements by scaled Jacobian: 1 is undistorted, and 0 or less is invalid.</Hint>}
      {worst.length > 0 && <Histogram counts={histogram} />}
      {poor.length > 0 && <Hint>The worst. Click one to go to it.</Hint>}
      {poor.length > 0 && (
        <ol className={styles.worst} aria-label="Worst elements">
          {poor.map((element) => (
            <li key={`${element.block} ${element.number}`}>
              <button type="button" className="quiet" onClick={() => attempt(visit(element))}>
                <span>{elementName(element)}</span>
                {element.status !== "valid" && <span className={styles.bad}>{element.status}</span>}
                <span>{element.ratio.toFixed(3)}</span>
              </button>
            </li>
          ))}
        </ol>
      )}
    </>
  );
}

function Quality() {
  const stage = useStage();
  const { viewer, view, manifest, chosen, change } = stage;
  const { below } = view.quality;
  // Steps on a fixed mesh have the same geometry, which is surveyed once.
  const geometry = useSame(manifest.chunks.map(({ resource }) => resource).join());
  const answer = useAnswer(
    useCallback(
      async (control: TaskControl) => {
        const step = geometry ? await viewer.stepData() : null;
        return step && surveyStep(step, control);
      },
      [viewer, geometry],
    ),
  );
  return (
    <>
      <Working label="Bounding the Jacobians" answer={answer} />
      {answer.value && <Findings survey={answer.value} />}
      <Check
        label="Colour by the scaled Jacobian"
        value={chosen?.field === SCALED_JACOBIAN && chosen.colourBy === "field"}
        onChange={(isOn) => change({ layers: colouredBy(stage, isOn ? SCALED_JACOBIAN : null) })}
      />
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

/** The work starts only when the section is opened. */
export const QualityPanel = () => (
  <Section title="Quality">
    <Quality />
  </Section>
);
