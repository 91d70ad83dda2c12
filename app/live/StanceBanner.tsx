import { Compass } from "lucide-react";
import { useSelf } from "../client/session";
import { useStorePart } from "../client/use-store";
import { Avatar } from "../ui/Avatar";
import styles from "./live.module.css";
import type { Viewpoint } from "./viewpoint";

/** Says so whenever this window does not show the shared view. `onShare` is for editors. */
export function StanceBanner({ viewpoint, onShare }: { viewpoint: Viewpoint; onShare?(): void }) {
  const stance = useStorePart(viewpoint.sight, (sight) => sight?.stance ?? "shared");
  const leader = useStorePart(viewpoint.sight, (sight) => sight?.following?.person);
  const { id } = useSelf();
  const hasPick = useStorePart(viewpoint.sight, (sight) => Boolean(sight?.view.picks[id]));
  if (stance === "shared") return null;
  return (
    <div className={styles.frame} data-beside-pick={hasPick} style={{ borderColor: leader?.colour }}>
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
