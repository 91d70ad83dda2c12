import { useEffect, useEffectEvent, useState } from "react";
import { createPortal } from "react-dom";
import type { Inspection } from "../../viewer/types";
import { ProbeMarks } from "./analysis/ProbeMarks";
import { StageContext, type StageState } from "./context";
import { GoToDialog } from "./dialogs/GoToDialog";
import { PictureDialog } from "./dialogs/PictureDialog";
import { ShortcutsDialog } from "./dialogs/ShortcutsDialog";
import { ColourBar } from "./overlays/ColourBar";
import styles from "./overlays/overlays.module.css";
import { PickCard } from "./overlays/PickCard";
import { PickMarks } from "./overlays/PickMarks";
import { PlaneHandle } from "./overlays/PlaneHandle";
import { ReadOut } from "./overlays/ReadOut";
import { Timeline } from "./overlays/Timeline";
import { Toolbar } from "./overlays/Toolbar";
import { Triad } from "./overlays/Triad";
import { Panels } from "./panels/Panels";
import { useStageShortcuts, type DialogName, type ShortcutTarget } from "./shortcuts";
import type { StageProps } from "./Stage";
import { useInspection } from "./use-inspection";

type Props = Pick<StageProps, "view" | "onChange" | "self" | "pickActions"> &
  Pick<StageState, "viewer" | "index" | "manifest" | "legend"> & {
    /** Where the settings go, unless they are folded away. */
    panels: HTMLElement | null;
    togglePanels(): void;
  };

const DIALOGS = { "go-to": GoToDialog, picture: PictureDialog, shortcuts: ShortcutsDialog };

/** Everything around and over the canvas, once a dataset is open. */
export function Controls({ onChange, self, pickActions, panels, togglePanels, ...state }: Props) {
  const { viewer, view, index, manifest, legend } = state;
  const [dialog, open] = useState<DialogName | null>(null);
  const [handled, setHandled] = useState<number | null>(null);
  const inspection = useInspection(viewer, manifest, view.picks[self.id]);

  function pick(picked: Inspection | null) {
    const others = Object.entries(view.picks).filter(([id]) => id !== self.id);
    const own = picked && { [self.id]: { ...picked.pick, colour: self.colour } };
    onChange({ picks: { ...Object.fromEntries(others), ...own } }, true);
  }
  const onPick = useEffectEvent(pick);
  useEffect(() => viewer.on("pick", (picked) => onPick(picked)), [viewer]);

  const change: StageState["change"] = (patch, settled = true) => onChange(patch, settled);
  const stage: ShortcutTarget = { ...state, change, inspection, pick, open, togglePanels };
  useStageShortcuts(stage);
  const OpenDialog = dialog && DIALOGS[dialog];

  return (
    <StageContext value={stage}>
      {panels && createPortal(<Panels handled={handled} onHandle={setHandled} />, panels)}
      <ProbeMarks />
      <PickMarks selfId={self.id} />
      {handled !== null && <PlaneHandle n={handled} />}
      <ReadOut />
      <Toolbar stage={stage} showsPanels={panels !== null} />
      <Triad />
      <div className={styles.bottom}>
        {index.steps.length > 1 && <Timeline />}
        {legend && view.colourBy === "field" && <ColourBar view={view} legend={legend} />}
      </div>
      {inspection && <PickCard inspection={inspection} actions={pickActions(inspection)} />}
      {OpenDialog && <OpenDialog onClose={() => open(null)} />}
    </StageContext>
  );
}
