import { useId, useLayoutEffect, useRef, useState, type KeyboardEvent } from "react";
import { LIMITS } from "../../core/api/limits";
import type { Person } from "../../core/api/responses";
import { messageOf } from "../../core/errors";
import { Avatar } from "../ui/Avatar";
import { ErrorText } from "../ui/Form";
import styles from "./Composer.module.css";

const MAX_SUGGESTIONS = 5;

interface Props {
  label: string;
  submit: string;
  initial?: string;
  /** Who can be mentioned. */
  people: Person[];
  onSubmit(body: string): unknown;
  /** With it, the box takes the focus and has a Cancel button. */
  onCancel?(): void;
}

export function Composer({ label, submit, initial = "", people, onSubmit, onCancel }: Props) {
  const [text, setText] = useState(initial);
  const [caret, setCaret] = useState<number | null>(null);
  const [active, setActive] = useState(0);
  const [busy, setBusy] = useState(false);
  const [error, setError] = useState<string | null>(null);
  const box = useRef<HTMLTextAreaElement>(null);
  const caretToRestore = useRef<number | null>(null);
  const listId = useId();

  useLayoutEffect(() => {
    if (caretToRestore.current !== null) box.current?.setSelectionRange(caretToRestore.current, caretToRestore.current);
    caretToRestore.current = null;
  });

  const typed = caret === null ? undefined : /(?<![\p{L}\p{N}])@([^@\n]{0,40})$/u.exec(text.slice(0, caret))?.[1];
  const begun = ({ name }: Person) =>
    typed !== undefined && ` ${name}`.toLowerCase().includes(` ${typed.toLowerCase()}`);
  const suggestions = people.filter(begun).slice(0, MAX_SUGGESTIONS);
  const chosen = suggestions.at(active % suggestions.length);

  function mention({ name }: Person) {
    if (caret === null || typed === undefined) return;
    const head = `${text.slice(0, caret - typed.length)}${name} `;
    caretToRestore.current = head.length;
    setText(head + text.slice(caret));
    setCaret(null);
  }

  async function post() {
    if (busy || !text.trim()) return;
    setBusy(true);
    try {
      await onSubmit(text.trim().replace(/[\0\p{Surrogate}]/gu, ""));
      setText("");
      setError(null);
    } catch (failure) {
      setError(messageOf(failure));
    }
    setBusy(false);
  }

  function onKeyDown(event: KeyboardEvent) {
    const { key } = event;
    if (event.nativeEvent.isComposing) return;
    if (key === "Enter" && (event.ctrlKey || event.metaKey)) void post();
    else if (chosen && (key === "Enter" || key === "Tab")) mention(chosen);
    else if (chosen && key === "ArrowDown") setActive(active + 1);
    else if (chosen && key === "ArrowUp") setActive(active + suggestions.length - 1);
    else if (chosen && key === "Escape") setCaret(null);
    else if (key === "Escape" && text === initial) onCancel?.();
    else return;
    event.preventDefault();
  }

  return (
    <div className={styles.composer}>
      <textarea
        ref={box}
        rows={3}
        value={text}
        aria-label={label}
        placeholder={`${label}. Markdown works, and @ mentions someone.`}
        maxLength={LIMITS.commentLength}
        autoFocus={onCancel !== undefined}
        aria-autocomplete="list"
        aria-controls={chosen && listId}
        aria-activedescendant={chosen && listId + chosen.id}
        onKeyDown={onKeyDown}
        onBlur={() => setCaret(null)}
        onChange={({ target }) => {
          setText(target.value);
          setCaret(target.selectionStart);
          setActive(0);
        }}
      />
      {chosen && (
        // Keeps the focus, and so the caret, in the box.
        <ul id={listId} role="listbox" aria-label="People to mention" onMouseDown={(event) => event.preventDefault()}>
          {suggestions.map((person) => (
            <li
              key={person.id}
              id={listId + person.id}
              role="option"
              aria-selected={person === chosen}
              onClick={() => mention(person)}
            >
              <Avatar person={person} small /> {person.name}
            </li>
          ))}
        </ul>
      )}
      {error && <ErrorText>{error}</ErrorText>}
      {/* Losing the focus closes the list, which would move the buttons away in the middle of a click. */}
      <div className={styles.buttons} onMouseDown={(event) => event.preventDefault()}>
        {onCancel && (
          <button className="quiet" onClick={onCancel}>
            Cancel
          </button>
        )}
        <button className="primary" title="Ctrl+Enter" disabled={busy || !text.trim()} onClick={post}>
          {submit}
        </button>
      </div>
    </div>
  );
}
