import type { ListedElement } from "../../../core/quality/survey";
import { attempt } from "../../ui/Toasts";
import { uncover } from "../commands";
import { useStage } from "../context";
import { elementName } from "../wording";
import styles from "./analysis.module.css";

export interface Bin {
  count: number;
  range: string;
  isPoor: boolean;
}

/** The heights are logarithmic, because the few bad elements are the ones that matter. */
export function Histogram({ of, bins, ticks }: { of: string; bins: Bin[]; ticks: string[] }) {
  const tallest = Math.log1p(Math.max(...bins.map(({ count }) => count)));
  const summary = bins.filter(({ count }) => count > 0).map(({ range, count }) => `${range}: ${count}`);
  return (
    <div className={styles.histogram} role="img" aria-label={`Elements by ${of}. ${summary.join("; ")}`}>
      <div>
        {bins.map(({ count, range, isPoor }) => (
          <span key={range} title={`${range}: ${count}`} data-poor={isPoor}>
            <i style={{ height: `${(100 * Math.log1p(count)) / tallest}%` }} />
          </span>
        ))}
      </div>
      <p>
        {ticks.map((tick) => (
          <span key={tick}>{tick}</span>
        ))}
      </p>
    </div>
  );
}

/** A click on one uncovers it, and picks its worst place. */
export function WorstElements({ worst }: { worst: (ListedElement & { text: string; fault?: string })[] }) {
  const stage = useStage();
  async function visit({ block, number, point, at }: ListedElement) {
    const { viewer } = stage;
    const centre = await viewer.findElement(block, number);
    const found = centre && (await viewer.inspect({ ...centre.pick, point, at: at ?? centre.pick.at }));
    stage.pick(found);
    if (found) uncover(stage, found);
  }
  if (worst.length === 0) return null;
  return (
    <>
      <button type="button" onClick={() => attempt(visit(worst[0]))}>
        Go to the worst
      </button>
      <ol className={styles.worst} aria-label="Worst elements">
        {worst.map((element) => (
          <li key={`${element.block} ${element.number}`}>
            <button type="button" className="quiet" onClick={() => attempt(visit(element))}>
              <span>{elementName(element)}</span>
              {element.fault && <span className={styles.bad}>{element.fault}</span>}
              <span>{element.text}</span>
            </button>
          </li>
        ))}
      </ol>
    </>
  );
}
