import { useState } from "react";
import { MAX_PICTURE_SIDE } from "../../../core/view/schema";
import { toPng } from "../../../viewer/export/capture";
import { capturePanes } from "../../../viewer/export/panes";
import type { Annotations } from "../../../viewer/types";
import { Dialog } from "../../ui/Dialog";
import { Field, Form } from "../../ui/Form";
import { LoadView } from "../analysis/LoadView";
import { VideoForm } from "../analysis/VideoForm";
import { useStage } from "../context";
import { download } from "../download";
import { Check, Choice, ColourInput, Line } from "../inputs";
import styles from "./dialogs.module.css";

const BACKGROUNDS = [
  ["stage", "As on the screen"],
  ["#ffffff", "White"],
  ["#000000", "Black"],
  ["colour", "Another colour"],
  ["none", "None: transparent"],
] as const;

export function PictureDialog({ onClose }: { onClose(): void }) {
  const { viewer, view, index, status, panes } = useStage();
  const hasMarks = view.probes.length > 0 || view.line !== null || view.measurements.length > 0;
  const [annotations, setAnnotations] = useState<Annotations>({
    colourBar: true,
    probes: true,
    integrals: true,
    time: index.steps.length > 1,
  });
  const [backdrop, setBackdrop] = useState<(typeof BACKGROUNDS)[number][0]>("stage");
  const [colour, setColour] = useState("#dfe8f5");
  const background = backdrop === "stage" ? undefined : backdrop === "colour" ? colour : backdrop;
  const name = annotations.title || (status.legend?.title ?? "mesh");
  const side = { type: "number", min: 2, max: MAX_PICTURE_SIDE, step: 1 };
  const checkOf = (key: Exclude<keyof Annotations, "title" | "notes">, label: string) => (
    <Check
      label={label}
      value={annotations[key] ?? false}
      onChange={(isOn) => setAnnotations({ ...annotations, [key]: isOn })}
    />
  );

  async function save(values: Record<string, string>) {
    const [width, height] = [values.width, values.height].map(Number);
    const each = panes.map((pane) => ({ caption: pane.caption, capture: pane.viewer.capture.bind(pane.viewer) }));
    download(
      await toPng(await capturePanes(each, { ...annotations, background, width, height }), width, height),
      `${name}.png`,
    );
    onClose();
  }
  function saveView() {
    const state = { ...view, camera: viewer.camera, picks: {} };
    download(new Blob([JSON.stringify(state, null, 2) + "\n"], { type: "application/json" }), "view.json");
  }
  return (
    <Dialog title="Save a picture" onClose={onClose}>
      <Form submit="Save PNG" onSubmit={save}>
        <div className={styles.pair}>
          <Field label="Width in pixels" name="width" defaultValue={1920} {...side} />
          <Field label="Height in pixels" name="height" defaultValue={1080} {...side} />
        </div>
        <Line label="Title">
          <input
            aria-label="Title"
            maxLength={200}
            value={annotations.title ?? ""}
            onChange={({ target }) => setAnnotations({ ...annotations, title: target.value })}
          />
        </Line>
        <Choice label="Background" value={backdrop} options={[...BACKGROUNDS]} onChange={setBackdrop} />
        {backdrop === "colour" && (
          <Line label="Colour">
            <ColourInput label="Colour of the background" value={colour} onChange={setColour} />
          </Line>
        )}
        <div className={styles.pair}>
          {checkOf("colourBar", "Colour bars")}
          {checkOf("triad", "Axes")}
          {checkOf("time", "Step and time")}
          {hasMarks && checkOf("probes", "Probes and measurements")}
          {view.integrals.some(({ pinned }) => pinned) && checkOf("integrals", "Pinned integrals")}
        </div>
      </Form>
      <details>
        <summary>Video</summary>
        {/* A video has no transparency. */}
        <VideoForm name={name} look={{ ...annotations, background: backdrop === "none" ? undefined : background }} />
      </details>
      <p className="muted">
        To draw this view from a script, give its file to <code>curvis render --view</code>.
      </p>
      <div className={styles.pair}>
        <button type="button" onClick={saveView}>
          Save the view as JSON
        </button>
        <LoadView onLoaded={onClose} />
      </div>
    </Dialog>
  );
}
