import type { ElementPick } from "../../../core/view/schema";
import { useStage } from "../context";
import { elementName } from "../wording";
import styles from "./overlays.module.css";
import { PointMark } from "./PointMark";

export function UncoveredNote({ element }: { element: ElementPick }) {
  const { change } = useStage();
  return (
    <>
      <PointMark point={element.point} testId="uncovered-point" />
      <p className={styles.uncovered}>
        {elementName(element)} is uncovered.
        <button type="button" onClick={() => change({ uncovered: null })}>
          Show all again
        </button>
      </p>
    </>
  );
}
