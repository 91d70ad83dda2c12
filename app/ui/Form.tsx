import { useState, type ComponentProps, type ReactNode, type SubmitEvent } from "react";
import { messageOf } from "../../core/errors";
import { capitalised } from "../client/format";
import styles from "./ui.module.css";

interface Props {
  /** What it throws is shown, and the fields keep what was typed. */
  onSubmit(values: Record<string, string>): Promise<unknown>;
  submit: string;
  /** Fields and button on one line. */
  inline?: boolean;
  danger?: boolean;
  /** The fields keep their values after a success too. */
  keeps?: boolean;
  children?: ReactNode;
}

export function Form({ onSubmit, submit, inline, danger, keeps, children }: Props) {
  const [busy, setBusy] = useState(false);
  const [error, setError] = useState<string | null>(null);

  async function handle(event: SubmitEvent<HTMLFormElement>) {
    event.preventDefault();
    if (busy) return;
    const form = event.currentTarget;
    setBusy(true);
    setError(null);
    try {
      await onSubmit(Object.fromEntries(new FormData(form)) as Record<string, string>);
      if (!keeps) form.reset();
    } catch (failure) {
      setError(capitalised(messageOf(failure)));
    }
    setBusy(false);
  }

  return (
    <form className={inline ? styles.inlineForm : styles.form} method="post" onSubmit={handle}>
      {children}
      {/* Not `disabled`, which would drop the keyboard's focus. */}
      <button className={danger ? styles.destructive : "primary"} aria-busy={busy}>
        {submit}
      </button>
      {error && <ErrorText>{error}</ErrorText>}
    </form>
  );
}

export function Field({ label, ...input }: { label: string } & ComponentProps<"input">) {
  return (
    <label className={styles.field}>
      {label}
      <input required {...input} />
    </label>
  );
}

export function ErrorText({ children }: { children: ReactNode }) {
  return (
    <p className={styles.error} role="alert">
      {children}
    </p>
  );
}
