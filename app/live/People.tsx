import { Compass, Megaphone } from "lucide-react";
import { useSyncExternalStore } from "react";
import { useSelf } from "../client/session";
import { useStorePart } from "../client/use-store";
import { Avatar } from "../ui/Avatar";
import { IconButton } from "../ui/IconButton";
import { Closes, Popover } from "../ui/Menu";
import { toast } from "../ui/Toasts";
import styles from "./live.module.css";
import type { Live } from "./use-room";

const SHOWN = 5;

export function People({ live: { room, viewpoint }, canEdit }: { live: Live; canEdit: boolean }) {
  const self = useSelf();
  const { peers } = room.presence;
  // Pointers move 30 times a second; this renders only when the people do.
  useSyncExternalStore(peers.subscribe, () =>
    JSON.stringify(peers.get().map(({ clientId, person }) => [clientId, person])),
  );
  const mode = useStorePart(viewpoint.shown, (shown) => shown?.mode);
  const followed = useStorePart(viewpoint.shown, (shown) => shown?.following?.clientId);

  const others = peers.get().map(({ clientId, person }) => ({
    person,
    key: clientId,
    label: `Follow ${person.id === self.id ? "your other window" : person.name}`,
    props: {
      "aria-pressed": followed === clientId,
      onClick: () => (followed === clientId ? viewpoint.rejoin() : viewpoint.follow(clientId)),
    },
  }));
  const call = () => {
    viewpoint.callEveryone();
    toast("Everyone is following you");
  };

  return (
    <>
      <div className={styles.people} role="group" aria-label="People here">
        {others.slice(0, SHOWN).map(({ key, person, label, props }) => (
          <button key={key} aria-label={label} title={label} style={{ color: person.colour }} {...props}>
            <Avatar person={person} />
          </button>
        ))}
        {others.length > SHOWN && (
          <Popover label="More people" trigger={<button className="quiet">+{others.length - SHOWN}</button>}>
            {others.slice(SHOWN).map(({ key, person, label, props }) => (
              <Closes key={key}>
                <button className={`quiet ${styles.listed}`} {...props}>
                  <Avatar person={person} small /> {label}
                </button>
              </Closes>
            ))}
          </Popover>
        )}
      </div>
      {canEdit && others.length > 0 && (
        <IconButton icon={Megaphone} label="Call everyone to follow you" onClick={call} />
      )}
      <IconButton
        icon={Compass}
        label="Look around alone"
        aria-pressed={mode === "own"}
        onClick={() => (mode === "own" ? viewpoint.rejoin() : viewpoint.stepOut())}
      />
    </>
  );
}
