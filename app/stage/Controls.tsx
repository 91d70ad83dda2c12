import { Suspense, lazy, useEffect, useEffectEvent, useState, type ReactNode } from "react";
import { createPortal } from "react-dom";
import type { Inspection } from "../../viewer/types";
import { attempt } from "../ui/Toasts";
import { PinnedIntegrals } from "./analysis/IntegralValue";
import { ProbeMarks } from "./analysis/ProbeMarks";
import { StageContext, type StageState } from "./context";
import { GoToDialog } from "./dialogs/GoToDialog";
import { PictureDialog } from "./dialogs/PictureDialog";
import { ShortcutsDialog } from "./dialogs/ShortcutsDialog";
import { Legends } from "./overlays/Legends";
import { Measurements } from "./overlays/Measurements";
import { PickCard } from "./overlays/PickCard";
import { PickMarks } from "./overlays/PickMarks";
import { PlaneHandle } from "./overlays/PlaneHandle";
import { SeedHandles } from "./overlays/SeedHandles";
import { Timeline } from "./overlays/Timeline";
import { Toolbar } from "./overlays/Toolbar";
import { Triad } from "./overlays/Triad";
import { UncoveredNote } from "./overlays/UncoveredNote";
import { Panels } from "./panels/Panels";
import { useStageShortcuts, type DialogName, type ShortcutTarget } from "./shortcuts";
import type { Slots, StageProps } from "./Stage";
import { useInspection } from "./use-inspection";
import { useIsLongWait } from "./use-is-long-wait";

type Props = Pick<StageProps, "view" | "onChange" | "self" | "pickActions"> &
  Pick<StageState, "viewer" | "status" | "index" | "manifest" | "panes" | "versions"> & {
    slots: Slots;
    showsSettings: boolean;
    toggleSettings(): void;
  };

const Plots = lazy(() => import("./plots/Plots"));

const DIALOGS = { "go-to": GoToDialog, picture: PictureDialog, shortcuts: ShortcutsDialog };

/** A card that unfolds the sidebar moves the model, so it lets a double click end first. */
const AfterDoubleClick = ({ children }: { children: ReactNode }) => useIsLongWait() && children;

/** Everything around and over the canvas, once a dataset is open. */
export function Controls({ onChange, self, pickActions, slots, showsSettings, toggleSettings, ...state }: Props) {
  const { viewer, view, index, manifest, panes } = state;
  const [dialog, open] = useState<DialogName | null>(null);
  const [chosenId, choose] = useState<string | null>(null);
  const inspection = useInspection(viewer, manifest, view.picks[self.id]);

  function pick(picked: Inspection | null) {
    const others = Object.entries(view.picks).filter(([id]) => id !== self.id);
    const own = picked && { [self.id]: { ...picked.pick, colour: self.colour } };
    onChange({ picks: { ...Object.fromEntries(others), ...own } }, true);
  }
  const onPick = useEffectEvent(pick);
  const second = panes.at(1)?.viewer;
  useEffect(() => viewer.on("pick", (picked) => onPick(picked)), [viewer]);
  useEffect(() => {
    // A pick belongs to the first pane, and its card has the values of both.
    const inFirst = async ({ pick }: Inspection) =>
      second?.status.manifest?.digest === viewer.status.manifest?.digest
        ? viewer.inspect(pick)
        : viewer.probe(pick.point);
    return second?.on("pick", (picked) =>
      attempt(Promise.resolve(picked && inFirst(picked)).then((found) => onPick(found))),
    );
  }, [viewer, second]);

  const change: StageState["change"] = (patch, settled = true) => onChange(patch, settled);
  const chosen =
    view.layers.find(({ id }) => id === chosenId) ?? view.layers.find(({ visible }) => visible) ?? view.layers.at(0);
  const stage: ShortcutTarget = { ...state, change, chosen, choose, inspection, pick, open, toggleSettings };
  useStageShortcuts(stage);
  const OpenDialog = dialog && DIALOGS[dialog];
  const card = inspection && <PickCard inspection={inspection} actions={pickActions(inspection)} />;

  return (
    <StageContext value={stage}>
      {createPortal(
        <>
          {showsSettings && <Panels />}
          {showsSettings ? card : card && <AfterDoubleClick>{card}</AfterDoubleClick>}
        </>,
        slots.sidebar,
      )}
      {createPortal(
        <>
          <Toolbar stage={stage} showsSettings={showsSettings} />
          {index.steps.length > 1 && <Timeline />}
        </>,
        slots.header,
      )}
      {createPortal(
        <>
          <Legends />
          <PinnedIntegrals />
        </>,
        slots.footer,
      )}
      <ProbeMarks />
      <Measurements />
      <Suspense>{view.plot && <Plots slot={slots.plot} />}</Suspense>
      {view.uncovered && <UncoveredNote element={view.uncovered} />}
      <PickMarks selfId={self.id} />
      {showsSettings && chosen?.id === chosenId && chosen.kind === "section" && <PlaneHandle section={chosen} />}
      {showsSettings && chosen?.id === chosenId && chosen.kind === "streamlines" && <SeedHandles layer={chosen} />}
      <Triad />
      {OpenDialog && <OpenDialog onClose={() => open(null)} />}
    </StageContext>
  );
}
