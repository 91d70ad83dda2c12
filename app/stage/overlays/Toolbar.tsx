import { Box, Camera, Hash, House, Keyboard, PanelLeft, Scan } from "lucide-react";
import { IconButton } from "../../ui/IconButton";
import { fit, goHome, toggleProjection } from "../commands";
import type { ShortcutTarget } from "../shortcuts";
import styles from "./overlays.module.css";

export const Toolbar = ({ stage, showsSettings }: { stage: ShortcutTarget; showsSettings: boolean }) => (
  <div className={styles.toolbar} role="group" aria-label="View tools">
    <IconButton icon={PanelLeft} label="View settings" aria-expanded={showsSettings} onClick={stage.toggleSettings} />
    <IconButton icon={House} label="Home view" onClick={() => goHome(stage)} />
    <IconButton icon={Scan} label="Fit" onClick={() => fit(stage)} />
    <IconButton
      icon={Box}
      label="Orthographic"
      aria-pressed={(stage.view.camera ?? stage.viewer.camera).ortho !== null}
      onClick={() => toggleProjection(stage)}
    />
    <IconButton icon={Hash} label="Go to a number" onClick={() => stage.open("go-to")} />
    <IconButton icon={Camera} label="Save a picture" onClick={() => stage.open("picture")} />
    <IconButton icon={Keyboard} label="Mouse and keyboard" onClick={() => stage.open("shortcuts")} />
  </div>
);
