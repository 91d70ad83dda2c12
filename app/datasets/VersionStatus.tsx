import type { VersionInfo } from "../../core/api/responses";
import { send } from "../client/api";
import { bytesText, capitalised } from "../client/format";
import { useStorePart } from "../client/use-store";
import { ErrorText } from "../ui/Form";
import { attempt } from "../ui/Toasts";
import styles from "./datasets.module.css";
import { transfers, type Transfer } from "./transfers";

function progressOf({ status, progress }: VersionInfo, transfer?: Transfer): { text: string; fraction?: number } {
  if (progress) return { text: capitalised(progress.stage), fraction: progress.fraction };
  if (status === "queued") return { text: "Waiting for its turn", fraction: 0 };
  if (!transfer) return { text: "Being uploaded elsewhere, or left unfinished" };
  const { sent, total } = transfer;
  return { text: `Uploading, ${bytesText(sent)} of ${bytesText(total)}`, fraction: sent / (total || 1) };
}

/** How far a version that is not ready has come, or why it failed. */
export function VersionStatus({ version, canEdit }: { version: VersionInfo; canEdit: boolean }) {
  const transfer = useStorePart(transfers, (all): Transfer | undefined => all[version.id]);
  if (version.status === "ready") return null;
  const path = `/versions/${version.id}`;
  const prefix = version.number > 1 ? `Version ${version.number}: ` : "";
  const discard = () => {
    transfer?.cancel();
    attempt(send("DELETE", path));
  };

  if (version.status === "failed") {
    return (
      <div className={styles.status}>
        <ErrorText>{prefix + version.error}</ErrorText>
        {canEdit && <button onClick={discard}>Discard</button>}
        {canEdit && (
          <button className="quiet" onClick={() => attempt(send("POST", `${path}/ingest`))}>
            Try again
          </button>
        )}
      </div>
    );
  }
  const { text, fraction } = progressOf(version, transfer);
  return (
    <div className={styles.status}>
      <span className="muted">{prefix + text}</span>
      {canEdit && (
        <button className="quiet" onClick={discard}>
          Cancel
        </button>
      )}
      {fraction !== undefined && <progress value={fraction} aria-label={text} />}
    </div>
  );
}
