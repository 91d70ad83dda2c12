import { Bell } from "lucide-react";
import Link from "next/link";
import type { InboxItem } from "../../core/api/responses";
import { send, useApi } from "../client/api";
import { Avatar } from "../ui/Avatar";
import { Closes, Popover } from "../ui/Menu";
import { Time } from "../ui/Time";
import { attempt } from "../ui/Toasts";
import styles from "./shell.module.css";

// A page with a socket hears of news at once. This is for the others.
export const useInbox = () => useApi<InboxItem[]>("/inbox", { refreshInterval: 60_000 }).data;

export function Inbox() {
  const items = useInbox() ?? [];
  const unread = items.filter(({ read }) => !read).length;
  const trigger = (
    <button className={`icon ${styles.bell}`} aria-label={unread ? `Inbox, ${unread} unread` : "Inbox"} title="Inbox">
      <Bell />
      {unread > 0 && <span>{unread}</span>}
    </button>
  );
  return (
    <Popover label="Inbox" trigger={trigger}>
      <div className={styles.inboxHead}>
        <h2>Inbox</h2>
        {unread > 0 && (
          <button className="quiet" onClick={() => attempt(send("POST", "/inbox/read"))}>
            Mark all as read
          </button>
        )}
      </div>
      {items.length === 0 && <p className="muted">Mentions of you, and replies in your threads, arrive here.</p>}
      {items.map(({ id, kind, author, project, threadId, threadNumber, excerpt, read, createdAt }) => (
        <Closes key={id}>
          <Link href={`/threads/${threadId}`} className={styles.inboxItem} data-unread={!read}>
            <Avatar person={author} />
            <span>
              <span>
                <strong>{author.name}</strong> {kind === "mention" ? "mentioned you in" : "replied to"} #{threadNumber}
              </span>
              <span className={styles.excerpt}>{excerpt}</span>
              <small className="muted">
                {project} · <Time at={createdAt} />
              </small>
            </span>
          </Link>
        </Closes>
      ))}
    </Popover>
  );
}
