import { useEffect, useEffectEvent } from "react";
import { attempt } from "../ui/Toasts";
import {
  changeChosen,
  fit,
  goHome,
  hidePicked,
  lookAlong,
  stepBy,
  toggleProjection,
  turn,
  unhideAll,
  zoom,
} from "./commands";
import type { StageState } from "./context";

export type DialogName = "go-to" | "picture" | "shortcuts";

export interface ShortcutTarget extends StageState {
  open(dialog: DialogName): void;
  toggleSettings(): void;
}

interface Shortcut {
  /** As the sheet shows them. */
  keys: string[];
  does: string;
  /** By `KeyboardEvent.key`, with letters in upper case only under Shift. */
  run: Record<string, (stage: ShortcutTarget, target: Element) => void>;
  /** These keys work other controls, so they count only on the canvas. */
  onCanvas?: boolean;
}

const axisViews = (letters: string, sign: number) =>
  Object.fromEntries([...letters].map((key, axis) => [key, (stage: StageState) => lookAlong(stage, axis, sign)]));

export const SHORTCUTS: Shortcut[] = [
  { keys: ["F"], does: "Fit the visible layers", run: { f: (s) => fit(s) } },
  { keys: ["R"], does: "Return to the home view", run: { r: goHome } },
  {
    keys: ["X", "Y", "Z"],
    does: "Look along an axis; with Shift, from behind",
    run: { ...axisViews("xyz", 1), ...axisViews("XYZ", -1) },
  },
  { keys: ["O"], does: "Perspective or orthographic", run: { o: toggleProjection } },
  {
    keys: ["←", "→", "↑", "↓"],
    does: "Orbit, when the picture has the focus",
    onCanvas: true,
    run: {
      ArrowLeft: (s) => turn(s, -1, 0),
      ArrowRight: (s) => turn(s, 1, 0),
      ArrowUp: (s) => turn(s, 0, -1),
      ArrowDown: (s) => turn(s, 0, 1),
    },
  },
  {
    keys: ["Enter"],
    does: "Pick at the centre of the picture",
    onCanvas: true,
    run: {
      Enter: ({ viewer, pick }, canvas) =>
        attempt(viewer.pickAt(canvas.clientWidth / 2, canvas.clientHeight / 2).then(pick)),
    },
  },
  {
    keys: ["+", "−"],
    does: "Zoom",
    run: { "+": (s) => zoom(s, 0.8), "=": (s) => zoom(s, 0.8), "-": (s) => zoom(s, 1.25) },
  },
  {
    keys: ["E"],
    does: "Edges of the chosen layer",
    run: { e: (s) => changeChosen(s, ({ edges }) => ({ edges: { ...edges, show: !edges.show } })) },
  },
  {
    keys: ["I"],
    does: "Its isolines",
    run: {
      i: (s) =>
        changeChosen(s, ({ isolines }) => ({
          isolines: { ...isolines, mode: isolines.mode === "off" ? "over" : "off" },
        })),
    },
  },
  {
    keys: ["N"],
    does: "Its nodes",
    run: { n: (s) => changeChosen(s, (layer) => ("showNodes" in layer ? { showNodes: !layer.showNodes } : {})) },
  },
  {
    keys: ["H"],
    does: "Hide the picked element’s reference; with Shift, show all",
    run: { h: hidePicked, H: unhideAll },
  },
  { keys: ["Esc"], does: "Clear the pick", run: { Escape: ({ inspection, pick }) => inspection && pick(null) } },
  { keys: [",", "."], does: "Previous and next step", run: { ",": (s) => stepBy(s, -1), ".": (s) => stepBy(s, 1) } },
  { keys: ["G"], does: "Go to an element or vertex", run: { g: ({ open }) => open("go-to") } },
  { keys: ["P"], does: "Save a picture", run: { p: ({ open }) => open("picture") } },
  { keys: ["V"], does: "Show or fold the view settings", run: { v: ({ toggleSettings }) => toggleSettings() } },
  { keys: ["?"], does: "This sheet", run: { "?": ({ open }) => open("shortcuts") } },
];

const TYPING = "textarea, select, input:not([type=range], [type=checkbox]), [role=dialog], [role=menu]";

export function useStageShortcuts(stage: ShortcutTarget): void {
  const onKeyDown = useEffectEvent((event: KeyboardEvent) => {
    const target = event.target instanceof Element ? event.target : document.body;
    if (event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey || target.closest(TYPING)) return;
    // Caps Lock is not Shift.
    const letter = event.shiftKey ? event.key.toUpperCase() : event.key.toLowerCase();
    const key = event.key.length === 1 ? letter : event.key;
    const shortcut = SHORTCUTS.find(({ run }) => Object.hasOwn(run, key));
    if (!shortcut || (shortcut.onCanvas && !(target instanceof HTMLCanvasElement))) return;
    if (key !== "Escape") event.preventDefault();
    shortcut.run[key](stage, target);
  });
  useEffect(() => {
    const listener = (event: KeyboardEvent) => onKeyDown(event);
    addEventListener("keydown", listener);
    return () => removeEventListener("keydown", listener);
  }, []);
}
