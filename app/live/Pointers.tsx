import { MousePointer2 } from "lucide-react";
import { useEffect } from "react";
import type { Viewer } from "../../viewer/types";
import { useStore } from "../client/use-store";
import type { PresenceClient } from "../sync/presence";
import styles from "./live.module.css";
import { useFrames } from "./use-frames";

/** Tells the others where on the model this window points, and shows where they do. */
export function Pointers({ viewer, presence }: { viewer: Viewer; presence: PresenceClient }) {
  useFrames(viewer);
  useEffect(() => viewer.on("hover", (hover) => presence.set({ pointer: hover?.point ?? null })), [viewer, presence]);

  return useStore(presence.peers).map(({ clientId, person, pointer }) => {
    const place = pointer && viewer.project(pointer);
    return (
      place && (
        <div
          key={clientId}
          className={styles.pointer}
          style={{ translate: `${place.x}px ${place.y}px` }}
          role="img"
          aria-label={`Pointer of ${person.name}`}
        >
          <MousePointer2 fill={person.colour} />
          <span style={{ background: person.colour }}>{person.name}</span>
        </div>
      )
    );
  });
}
