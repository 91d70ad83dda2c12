import { MessagesSquare, Plus } from "lucide-react";
import { useEffect, useState } from "react";
import type { ThreadInfo } from "../../core/api/responses";
import type { Vec3 } from "../../core/vector";
import type { Viewer } from "../../viewer/types";
import { useFrames } from "../live/use-frames";
import { Closes, Popover } from "../ui/Menu";
import { pinGroups } from "./pin-groups";
import { pinnedPoint } from "./pinned-point";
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
        const flags = await viewer.occluded(threads.map(pinnedPoint)).catch(() => null);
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

const placeOf = ({ x, y }: { x: number; y: number }) => ({ translate: `${x}px ${y}px` });
const summaryOf = ({ author, comments }: ThreadInfo) =>
  `${author.name}: ${comments.find(({ body }) => body)?.body?.slice(0, 200)}`;

export function Pins({ viewer, versionId, threads, unsent, openId, onOpen }: Props) {
  useFrames(viewer);
  const hidden = useHidden(viewer, threads);
  const isOpen = viewer.status.manifest !== null;
  const placed = threads.flatMap((thread) => {
    const seen = isOpen && viewer.project(pinnedPoint(thread));
    return seen ? [{ thread, ...seen }] : [];
  });

  function single({ thread, ...place }: (typeof placed)[0]) {
    const { id, number, author, version, resolved } = thread;
    const foreign = version.id !== versionId;
    return (
      <button
        key={id}
        className={styles.pin}
        style={{ ...placeOf(place), background: resolved ? undefined : author.colour }}
        data-hidden={hidden.has(id) && id !== openId}
        data-foreign={foreign}
        aria-current={id === openId}
        aria-label={`Thread ${number} by ${author.name}${foreign ? `, from version ${version.number}` : ""}`}
        title={summaryOf(thread)}
        onClick={() => onOpen(thread)}
      >
        {number}
        {foreign && <small>v{version.number}</small>}
      </button>
    );
  }
  function merged(group: typeof placed) {
    const label = `${group.length} threads`;
    const isHidden = group.every(({ thread }) => hidden.has(thread.id));
    const trigger = (
      <button className={styles.pin} style={placeOf(group[0])} data-hidden={isHidden} data-merged aria-label={label}>
        <MessagesSquare /> {group.length}
      </button>
    );
    return (
      <Popover key={group[0].thread.id} label={label} trigger={trigger}>
        <div className={styles.members}>
          {group.map(({ thread }) => (
            <Closes key={thread.id}>
              <button className="quiet" onClick={() => onOpen(thread)}>
                <b>{thread.number}</b> {summaryOf(thread)}
              </button>
            </Closes>
          ))}
        </div>
      </Popover>
    );
  }
  return (
    <div className={styles.pins}>
      {pinGroups(placed, ({ thread }) => thread.id === openId).map((group) =>
        group.length > 1 ? merged(group) : single(group[0]),
      )}
      {unsent.map((point, index) => {
        const seen = isOpen && viewer.project(point);
        return (
          seen && (
            <span key={index} className={styles.pin} style={placeOf(seen)}>
              <Plus />
            </span>
          )
        );
      })}
    </div>
  );
}
