import type { ThreadInfo } from "../../core/api/responses";
import { elementText } from "../../core/review/anchor-text";
import { countText } from "../client/format";
import { Badge } from "../ui/parts";
import { Time } from "../ui/Time";
import styles from "./review.module.css";

/** Markdown's commonest marks, dropped for a two-line preview. */
const plain = (text: string) => text.slice(0, 300).replace(/\*\*|`/g, "");

export function ThreadList({
  threads,
  versionId,
  onOpen,
}: {
  threads: ThreadInfo[];
  versionId?: string;
  onOpen(thread: ThreadInfo): void;
}) {
  return (
    <ul className={styles.threads} aria-label="Threads">
      {threads.toReversed().map((thread) => {
        const { id, number, author, anchor, version, resolved, createdAt } = thread;
        const [first, ...replies] = thread.comments.flatMap(({ body }) => body ?? []);
        return (
          <li key={id}>
            <button onClick={() => onOpen(thread)}>
              <span className={styles.byline}>
                <span className={styles.number} style={{ background: resolved ? undefined : author.colour }}>
                  {number}
                </span>
                <strong>{author.name}</strong>
                <small>
                  <Time at={createdAt} />
                </small>
                {version.id !== versionId && <Badge tone="warning">version {version.number}</Badge>}
                {resolved && <Badge>resolved</Badge>}
              </span>
              <span className={styles.preview}>{plain(first)}</span>
              <small className="muted">
                {elementText(anchor)}
                {replies.length > 0 && ` · ${countText(replies.length, "reply", "replies")}`}
              </small>
            </button>
          </li>
        );
      })}
    </ul>
  );
}
