import { ArrowLeft, Check, Link2, RotateCcw } from "lucide-react";
import { useEffect } from "react";
import type { Person, ThreadInfo } from "../../core/api/responses";
import { atLeast, type Role } from "../../core/api/roles";
import { api, send } from "../client/api";
import { newId } from "../client/new-id";
import { useInbox } from "../shell/Inbox";
import { copyLink } from "../ui/Copy";
import { IconButton } from "../ui/IconButton";
import { attempt } from "../ui/Toasts";
import { AnchorFacts } from "./AnchorFacts";
import { Comment, UnsentComment } from "./Comment";
import { Composer } from "./Composer";
import { outbox, type WaitingLetter } from "./outbox";
import styles from "./review.module.css";

interface Props {
  thread: ThreadInfo;
  unsent: WaitingLetter[];
  people: Person[];
  role: Role;
  /** The version that the workspace shows. */
  versionId: string | null;
  onShow(versionId: string): void;
  onBack(): void;
}

const focus = (element: HTMLElement | null) => element?.focus();

export function ThreadDetail({ thread, unsent, people, role, versionId, onShow, onBack }: Props) {
  const { id, number, version, resolved } = thread;
  const canComment = atLeast(role, "commenter");
  const unread = useInbox()?.some((item) => item.threadId === id && !item.read);
  useEffect(() => {
    // If it fails, the thread only stays unread.
    if (unread) api("POST", "/inbox/read", { threadId: id }).catch(() => undefined);
  }, [id, unread]);

  return (
    <>
      <header className={styles.head}>
        <IconButton icon={ArrowLeft} label="All threads" onClick={onBack} />
        <h2 ref={focus} tabIndex={-1}>
          Thread {number}
        </h2>
        <IconButton icon={Link2} label="Copy a link to this thread" onClick={() => copyLink(`/threads/${id}`)} />
        {canComment && (
          <button onClick={() => attempt(send("PATCH", `/threads/${id}`, { resolved: !resolved }))}>
            {resolved ? <RotateCcw /> : <Check />} {resolved ? "Reopen" : "Resolve"}
          </button>
        )}
      </header>
      <div className={styles.body}>
        {versionId && version.id !== versionId && (
          <p className={styles.note}>
            Written on version {version.number}.
            <button onClick={() => onShow(versionId)}>See this place on the workspace’s version</button>
          </p>
        )}
        <button className={styles.scene} aria-label="Show the view of this thread" onClick={() => onShow(version.id)}>
          {thread.thumbnail ? <img src={thread.thumbnail} alt="" /> : "Show its view"}
        </button>
        <AnchorFacts anchor={thread.anchor} />
        {thread.comments.map((comment) => (
          <Comment key={comment.id} comment={comment} people={people} role={role} />
        ))}
        {unsent.map((letter) => (
          <UnsentComment key={letter.content.id} letter={letter} people={people} />
        ))}
        {canComment && (
          <Composer
            label="Reply"
            submit="Reply"
            people={people}
            onSubmit={(body) => outbox.post({ kind: "reply", threadId: id, content: { id: newId(), body } })}
          />
        )}
      </div>
    </>
  );
}
