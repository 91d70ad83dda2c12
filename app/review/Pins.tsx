import { Plus } from "lucide-react";
import { useEffect, useState } from "react";
import type { ThreadInfo } from "../../core/api/responses";
import type { Vec3 } from "../../core/vector";
import type { Viewer } from "../../viewer/types";
import { useFrames } from "../live/use-frames";
import styles from "./Pins.module.css";

const REST_MS = 150;

interface Props {
  viewer: Viewer;
  /** The version on the stage. */
  versionId: string;
  threads: ThreadInfo[];
  /** Where threads are that the server does not have yet. */
  unsent: Vec3[];
  openId: string | null;
  onOpen(thread: ThreadInfo): void;
}

/** The threads whose points the model hides, found anew whenever the picture has come to rest. */
function useHidden(viewer: Viewer, threads: ThreadInfo[]): Set<string> {
  const [hidden, setHidden] = useState(new Set<string>());
  useEffect(() => {
    if (threads.length === 0) return;
    let timer: ReturnType<typeof setTimeout> | undefined;
    const check = () => {
      clearTimeout(timer);
      const mine = (timer = setTimeout(async () => {
        const flags = await viewer.occluded(threads.map(({ anchor }) => anchor.pick.point)).catch(() => null);
        if (flags && mine === timer) setHidden(new Set(threads.filter((_, index) => flags[index]).map(({ id }) => id)));
      }, REST_MS));
    };
    check();
    const stop = viewer.on("frame", check);
    return () => {
      stop();
      clearTimeout(timer);
      timer = undefined;
    };
  }, [viewer, threads]);
  return hidden;
}

export function Pins({ viewer, versionId, threads, unsent, openId, onOpen }: Props) {
  useFrames(viewer);
  const hidden = useHidden(viewer, threads);
  const placeOf = (point: Vec3) => {
    const place = viewer.status.manifest && viewer.project(point);
    return place && { translate: `${place.x}px ${place.y}px` };
  };

  return (
    <div className={styles.pins}>
      {threads.map((thread) => {
        const { id, number, anchor, author, version, resolved, comments } = thread;
        const place = placeOf(anchor.pick.point);
        const foreign = version.id !== versionId;
        return (
          place && (
            <button
              key={id}
              className={styles.pin}
              style={{ ...place, background: resolved ? undefined : author.colour }}
              data-hidden={hidden.has(id)}
              data-foreign={foreign}
              aria-current={id === openId}
              aria-label={`Thread ${number} by ${author.name}${foreign ? `, from version ${version.number}` : ""}`}
              title={`${author.name}: ${comments.find(({ body }) => body)?.body?.slice(0, 200)}`}
              onClick={() => onOpen(thread)}
            >
              {number}
              {foreign && <small>v{version.number}</small>}
            </button>
          )
        );
      })}
      {unsent.map(placeOf).map(
        (place, index) =>
          place && (
            <span key={index} className={styles.pin} style={place}>
              <Plus />
            </span>
          ),
      )}
    </div>
  );
}
