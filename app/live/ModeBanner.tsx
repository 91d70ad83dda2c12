import { Compass } from "lucide-react";
import { useStorePart } from "../client/use-store";
import { Avatar } from "../ui/Avatar";
import styles from "./live.module.css";
import type { Viewpoint } from "./viewpoint";

/** Says so whenever this window does not show the shared view. `onShare` is for editors. */
export function ModeBanner({ viewpoint, onShare }: { viewpoint: Viewpoint; onShare?(): void }) {
  const mode = useStorePart(viewpoint.shown, (shown) => shown?.mode ?? "shared");
  const leader = useStorePart(viewpoint.shown, (shown) => shown?.following?.person);
  if (mode === "shared") return null;
  return (
    <div className={styles.frame} style={{ borderColor: leader?.colour }}>
      <div className={styles.banner}>
        {leader ? <Avatar person={leader} small /> : <Compass />}
        <span role="status">{leader ? `Following ${leader.name}` : "Looking around alone"}</span>
        {!leader && onShare && (
          <button className="quiet" onClick={onShare}>
            Make this the shared view
          </button>
        )}
        <button className="primary" onClick={() => viewpoint.rejoin()}>
          {leader ? "Stop" : "Rejoin"}
        </button>
      </div>
    </div>
  );
}
