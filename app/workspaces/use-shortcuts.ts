import { useEffect, useEffectEvent } from "react";

/** Where keys already mean something. */
const TAKEN = "textarea, input:not([type=range], [type=checkbox], [type=radio]), [role=dialog], [role=menu]";

export function useShortcuts(actions: Record<"undo" | "redo" | "comment", () => void>): void {
  const onKeyDown = useEffectEvent((event: KeyboardEvent) => {
    const target = event.target instanceof Element ? event.target : null;
    if (event.defaultPrevented || event.altKey || target?.closest(TAKEN)) return;
    const key = event.key.toLowerCase();
    const command = event.ctrlKey || event.metaKey;
    if (command && key === "z") actions[event.shiftKey ? "redo" : "undo"]();
    else if (command && key === "y") actions.redo();
    else if (!command && key === "c" && !target?.closest("select")) actions.comment();
    else return;
    event.preventDefault();
  });
  useEffect(() => {
    const listener = (event: KeyboardEvent) => onKeyDown(event);
    addEventListener("keydown", listener);
    return () => removeEventListener("keydown", listener);
  }, []);
}
