import { Dialog } from "../../ui/Dialog";
import { SHORTCUTS } from "../shortcuts";
import styles from "./dialogs.module.css";

const GESTURES = [
  ["Drag", "Orbit; pan a flat mesh"],
  ["Shift drag", "Pan; orbit a flat mesh"],
  ["Right drag", "Pan"],
  ["Wheel", "Zoom to the cursor"],
  ["Two fingers", "Pan and zoom"],
  ["Click", "Pick an element, or a vertex"],
  ["Double click", "Set the pivot"],
];
const WORKSPACE_KEYS = [
  { keys: ["C"], does: "Comment on the pick" },
  { keys: ["Ctrl Z"], does: "Undo; with Shift, redo" },
];

export const ShortcutsDialog = ({ onClose }: { onClose(): void }) => (
  <Dialog title="Mouse and keyboard" wide onClose={onClose}>
    <dl className={styles.sheet}>
      {GESTURES.map(([gesture, does]) => (
        <div key={gesture}>
          <dt>{gesture}</dt>
          <dd>{does}</dd>
        </div>
      ))}
      {[...SHORTCUTS, ...WORKSPACE_KEYS].map(({ keys, does }) => (
        <div key={does}>
          <dt>
            {keys.map((key) => (
              <kbd key={key}>{key}</kbd>
            ))}
          </dt>
          <dd>{does}</dd>
        </div>
      ))}
    </dl>
  </Dialog>
);
