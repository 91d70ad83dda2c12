import { Pencil, Trash2 } from "lucide-react";
import { useState } from "react";
import type { CommentInfo, Person } from "../../core/api/responses";
import { atLeast, type Role } from "../../core/api/roles";
import { send } from "../client/api";
import { useSelf } from "../client/session";
import { Avatar } from "../ui/Avatar";
import { ErrorText } from "../ui/Form";
import { Menu, MenuItem } from "../ui/Menu";
import { Badge } from "../ui/parts";
import { ask } from "../ui/Prompts";
import { Time } from "../ui/Time";
import { Composer } from "./Composer";
import { Markdown } from "./Markdown";
import { outbox, type WaitingLetter } from "./outbox";
import styles from "./review.module.css";

export function Comment({ comment, people, role }: { comment: CommentInfo; people: Person[]; role: Role }) {
  const { id, author, body, createdAt, editedAt } = comment;
  const own = useSelf().id === author.id && atLeast(role, "commenter");
  const [editing, setEditing] = useState(false);
  if (body === null) return <p className={styles.deleted}>A comment was deleted.</p>;

  const path = `/comments/${id}`;
  const remove = () =>
    ask({
      title: "Delete this comment?",
      text: "This cannot be undone.",
      submit: "Delete",
      act: () => send("DELETE", path),
    });
  return (
    <article className={styles.comment} aria-label={`Comment by ${author.name}`}>
      <header className={styles.byline}>
        <Avatar person={author} small />
        <strong>{author.name}</strong>
        {author.guest && <Badge>guest</Badge>}
        <small>
          <Time at={createdAt} />
          {editedAt && " · edited"}
        </small>
        {(own || role === "owner") && (
          <Menu label="Comment actions">
            {own && (
              <MenuItem icon={Pencil} onSelect={() => setEditing(true)}>
                Edit
              </MenuItem>
            )}
            <MenuItem icon={Trash2} danger onSelect={remove}>
              Delete
            </MenuItem>
          </Menu>
        )}
      </header>
      {editing ? (
        <Composer
          label="Edit the comment"
          submit="Save"
          initial={body}
          people={people}
          onCancel={() => setEditing(false)}
          onSubmit={(body) => send("PATCH", path, { body }).then(() => setEditing(false))}
        />
      ) : (
        <Markdown text={body} people={people} />
      )}
    </article>
  );
}

export function UnsentComment({ letter: { content, refusal }, people }: { letter: WaitingLetter; people: Person[] }) {
  const self = useSelf();
  return (
    <article className={styles.comment} aria-label="Unsent comment">
      <header className={styles.byline}>
        <Avatar person={self} small />
        <strong>{self.name}</strong>
        <Badge tone="warning">{refusal ? "not sent" : "waiting to be sent"}</Badge>
      </header>
      <Markdown text={content.body} people={people} />
      {refusal && <ErrorText>{refusal}</ErrorText>}
      {refusal && <button onClick={() => outbox.discard(content.id)}>Discard</button>}
    </article>
  );
}
