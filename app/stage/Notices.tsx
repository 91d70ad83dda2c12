import { TriangleAlert } from "lucide-react";
import type { ReactNode } from "react";
import { IS_COARSE, LACKS_SHEETS, inexactNotice } from "../../core/inexact";
import { isDrawn, type LayeredView } from "../../core/view/layers";
import { stepIn, stepTextIn } from "../../core/view/step-text";
import type { ViewerStatus } from "../../viewer/types";
import { layerName } from "./layers/layer-name";
import styles from "./Stage.module.css";
import { useIsLongWait } from "./use-is-long-wait";

const Notice = ({ children }: { children: ReactNode }) => <p role="status">{children}</p>;

const LateNotice = ({ children }: { children: ReactNode }) => useIsLongWait() && <Notice>{children}</Notice>;

/** The picture is dimmed, so that nobody reads it as that of the present view. */
const Stale = ({ children }: { children: ReactNode }) =>
  useIsLongWait() && (
    <p role="status" data-stale>
      {children}
    </p>
  );

function staleText({ index, staleStep }: ViewerStatus, { step }: LayeredView): string {
  if (!index || staleStep === null || stepIn(index, staleStep) === stepIn(index, step))
    return "Waiting for the data. This is still the picture from before the change.";
  return `Waiting for ${stepTextIn(index, step).toLowerCase()}. The picture is still of ${stepTextIn(index, staleStep).toLowerCase()}.`;
}

function blankText({ layers }: ViewerStatus, view: LayeredView): string {
  const visible = view.layers.filter(isDrawn);
  if (visible.length === 0) return "No layer is visible. Turn one on in the list of layers, or add one.";
  const notes = visible.flatMap((layer) => {
    const note = layers.find(({ id }) => id === layer.id)?.note;
    return note ? [`${layerName(layer)}: ${note}`] : [];
  });
  return notes.length < visible.length
    ? "Nothing is in view. Press F to fit the visible layers."
    : notes.slice(0, 3).join(" ");
}

/** Why the picture is blank, stale, late or not exact. */
export function Notices({ status, view }: { status: ViewerStatus; view: LayeredView }) {
  const { error, analysing, compiling, staleStep, isBlank, inexact, lacksSheets } = status;
  const warnings =
    compiling || error ? [] : [inexactNotice(inexact), lacksSheets && LACKS_SHEETS, status.isCoarse && IS_COARSE];
  return (
    <div className={styles.notices}>
      {error && <p role="alert">{error}</p>}
      {staleStep !== null && <Stale key={staleStep}>{staleText(status, view)}</Stale>}
      {analysing !== null && <LateNotice>Working on the whole mesh… {Math.floor(100 * analysing)}%</LateNotice>}
      {compiling && !error && <LateNotice>Compiling shaders…</LateNotice>}
      {isBlank && !error && <Notice>{blankText(status, view)}</Notice>}
      {warnings.map(
        (text) =>
          text && (
            <Notice key={text}>
              <TriangleAlert aria-hidden /> {text}
            </Notice>
          ),
      )}
    </div>
  );
}
