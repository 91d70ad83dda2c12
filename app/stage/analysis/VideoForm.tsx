import { useEffect, useRef, useState } from "react";
import type { LayeredView } from "../../../core/view/layers";
import { otherPane } from "../../../core/view/panes";
import { capturePanes } from "../../../viewer/export/panes";
import { recordVideo, seriesFrames, turntableFrames } from "../../../viewer/export/video";
import type { SnapshotOptions } from "../../../viewer/types";
import { Field, Form } from "../../ui/Form";
import { useStage } from "../context";
import dialogs from "../dialogs/dialogs.module.css";
import { download } from "../download";
import styles from "./analysis.module.css";

const MAX_SIDE = 4096;
const TURN_SECONDS = 6;

/** Records in this page alone: the others' views do not move. Closing the dialog calls it off. */
export function VideoForm({ name, look }: { name: string; look: Omit<SnapshotOptions, "width" | "height"> }) {
  const { viewer, view, index, panes } = useStage();
  const [progress, setProgress] = useState<number | null>(null);
  const stop = useRef<AbortController | null>(null);
  const shared = useRef(view);
  useEffect(() => {
    shared.current = view;
  }, [view]);
  useEffect(() => () => stop.current?.abort(), []);
  const steps = index.steps.length;

  const viewIn = (pane: number, frame: LayeredView) => (pane === 0 ? frame : otherPane(frame));
  function draw(frame: LayeredView, options: SnapshotOptions) {
    panes.forEach((pane, n) => pane.viewer.setView(viewIn(n, frame)));
    // A caption can name a step, and would then be wrong in every other frame.
    const isFixed = view.comparison?.step === null || !view.comparison;
    const each = panes.map((pane) => ({
      caption: isFixed ? pane.caption : undefined,
      capture: pane.viewer.capture.bind(pane.viewer),
    }));
    return capturePanes(each, options);
  }

  async function record({ kind, width, height, rate }: Record<string, string>) {
    const framesPerSecond = Number(rate);
    const frames =
      kind === "series"
        ? seriesFrames(view, viewer.camera, steps)
        : turntableFrames(view, viewer.camera, TURN_SECONDS * framesPerSecond);
    const { signal } = (stop.current = new AbortController());
    const size = { width: Number(width), height: Number(height) };
    try {
      const video = await recordVideo(draw, frames, {
        ...size,
        framesPerSecond,
        ...look,
        signal,
        onProgress: setProgress,
      });
      download(video, `${name}.${video.type.split("/")[1]}`);
    } finally {
      panes.forEach((pane, n) => pane.viewer.setView(viewIn(n, shared.current)));
      setProgress(null);
    }
  }
  const side = { type: "number", min: 16, max: MAX_SIDE, step: 1 };
  return (
    <Form submit="Save video" onSubmit={record}>
      <div className={dialogs.pair}>
        <label className={dialogs.labelled}>
          Video of
          <select name="kind">
            {steps > 1 && <option value="series">Every step</option>}
            <option value="turntable">One turn, in {TURN_SECONDS} seconds</option>
          </select>
        </label>
        <Field label="Frames a second" name="rate" type="number" min={1} max={60} step={1} defaultValue={24} />
      </div>
      <div className={dialogs.pair}>
        <Field label="Video width" name="width" defaultValue={1280} {...side} />
        <Field label="Video height" name="height" defaultValue={720} {...side} />
      </div>
      {progress !== null && <progress className={styles.progress} aria-label="Recording" value={progress} />}
    </Form>
  );
}
