import { useState } from "react";
import { toast } from "../ui/Toasts";
import styles from "./panels/panels.module.css";
import { exact } from "./wording";

interface TypedProps {
  label: string;
  text: string;
  placeholder?: string;
  /** Returns what is wrong with the text, if anything. */
  onCommit(text: string): string | undefined;
}

/** Takes effect on Enter or on leaving it. Meanwhile, changes made by others do not overwrite what is being typed. */
function Typed({ label, text, placeholder, onCommit: commit }: TypedProps) {
  const [draft, setDraft] = useState<string | null>(null);
  function finish(input: HTMLInputElement, stays: boolean) {
    const fault = draft === null ? undefined : commit(draft);
    input.setCustomValidity(stays ? (fault ?? "") : "");
    if (fault && stays) input.reportValidity();
    else setDraft(null);
    if (fault && !stays) toast(`${label}: ${fault}`, true);
  }
  return (
    <input
      aria-label={label}
      className={styles.typed}
      title={text}
      spellCheck={false}
      placeholder={placeholder}
      value={draft ?? text}
      onChange={({ target }) => {
        target.setCustomValidity("");
        setDraft(target.value);
      }}
      onBlur={({ target }) => finish(target, false)}
      onKeyDown={({ key, currentTarget }) => {
        if (key === "Enter") finish(currentTarget, true);
        if (key === "Escape") setDraft(null);
      }}
    />
  );
}

export function TextInput({
  label,
  value,
  placeholder,
  most,
  onChange,
}: {
  label: string;
  value: string;
  placeholder: string;
  most: number;
  onChange(value: string): void;
}) {
  const commit = (text: string) =>
    text.trim().length > most ? `At most ${most} characters.` : void onChange(text.trim());
  return <Typed label={label} text={value} placeholder={placeholder} onCommit={commit} />;
}

const parse = (word: string): number =>
  /^\s*$|^\s*0[xob]/i.test(word) ? NaN : Number(word.replace("−", "-").replace(/d/i, "e"));

interface NumberProps {
  label: string;
  value: number;
  digits?: number;
  /** Says what is wrong with a value, if anything. */
  check?(value: number): string | false;
  onChange(value: number): void;
}

export function NumberInput({ label, value, digits, check, onChange }: NumberProps) {
  function commit(text: string) {
    const fault = Number.isFinite(parse(text)) ? check?.(parse(text)) : "Type a number, such as 0.5 or 1e-3.";
    if (fault) return fault;
    onChange(parse(text));
  }
  return <Typed label={label} text={exact(value, digits)} onCommit={commit} />;
}

export const wholeBetween = (min: number, max: number) => (value: number) =>
  !(Number.isInteger(value) && value >= min && value <= max) && `Type a whole number from ${min} to ${max}.`;

export function NumberList({
  label,
  values,
  most,
  placeholder = "such as 0 0.5 1",
  onChange,
}: {
  label: string;
  placeholder?: string;
  values: number[];
  most: number;
  onChange(values: number[]): void;
}) {
  function commit(text: string) {
    const parsed = text
      .split(/[;\s]+|,\s+/)
      .filter(Boolean)
      .map(parse);
    if (!parsed.every(Number.isFinite)) return "Type numbers with spaces between them, and a point for decimals.";
    if (parsed.length > most) return `At most ${most} values.`;
    onChange(parsed);
  }
  return (
    <Typed
      label={label}
      placeholder={placeholder}
      text={values.map((value) => exact(value)).join(" ")}
      onCommit={commit}
    />
  );
}
