import { Check, CloudOff, RefreshCw } from "lucide-react";
import { useLeaveWarning } from "../client/use-leave-warning";
import { useStorePart } from "../client/use-store";
import { outbox } from "../review/outbox";
import type { RoomClient } from "../sync/room-client";
import styles from "./live.module.css";

export function SyncStatus({ room }: { room: RoomClient }) {
  const connection = useStorePart(room.state, (state) => state.connection);
  const viewSaved = useStorePart(room.state, (state) => state.saved);
  const commentsSent = useStorePart(outbox.letters, (letters) => letters.every(({ refusal }) => refusal));
  const saved = viewSaved && commentsSent;
  useLeaveWarning(!saved);

  const offline = connection === "offline";
  const [Icon, text] = offline
    ? [CloudOff, saved ? "Offline" : "Offline, changes waiting"]
    : connection === "connecting"
      ? [RefreshCw, "Connecting"]
      : saved
        ? [Check, "Saved"]
        : [RefreshCw, "Saving"];
  return (
    // Only the loss of the connection is worth interrupting a screen reader for.
    <p
      className={styles.sync}
      data-offline={offline}
      role="status"
      aria-live={offline ? "polite" : "off"}
      aria-label="Connection"
    >
      <Icon /> <span>{text}</span>
    </p>
  );
}
