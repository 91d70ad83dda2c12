import { MAX_PICTURE_SIDE } from "../../../core/view/schema";
import { Dialog } from "../../ui/Dialog";
import { Field, Form } from "../../ui/Form";
import { LoadView } from "../analysis/LoadView";
import { VideoForm } from "../analysis/VideoForm";
import { useStage } from "../context";
import { download } from "../download";
import styles from "./dialogs.module.css";

export function PictureDialog({ onClose }: { onClose(): void }) {
  const { viewer, view, legend } = useStage();
  const side = { type: "number", min: 1, max: MAX_PICTURE_SIDE, step: 1 };

  async function save({ width, height, colourBar }: Record<string, string>) {
    const picture = await viewer.snapshot({
      width: Number(width),
      height: Number(height),
      colourBar: colourBar === "on",
    });
    download(picture, `${legend?.title ?? "mesh"}.png`);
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
        <label>
          <input type="checkbox" name="colourBar" defaultChecked /> With the colour bar
        </label>
      </Form>
      <details>
        <summary>Video</summary>
        <VideoForm />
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
