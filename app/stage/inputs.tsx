import { ChevronRight } from "lucide-react";
import { useState, type ReactNode } from "react";
import { toast } from "../ui/Toasts";
import styles from "./panels/panels.module.css";
import { exact } from "./wording";

export function Section({
  title,
  open,
  note,
  children,
}: {
  title: string;
  open?: boolean;
  note?: ReactNode;
  children: ReactNode;
}) {
  const [isOpen, setOpen] = useState(open ?? false);
  return (
    <section className={styles.section} aria-label={title}>
      <h2>
        <button type="button" className="quiet" aria-expanded={isOpen} onClick={() => setOpen(!isOpen)}>
          <ChevronRight /> {title} <small aria-hidden>{note}</small>
        </button>
      </h2>
      {isOpen && <div>{children}</div>}
    </section>
  );
}

/** The control inside carries its own accessible name. */
export const Line = ({ label, children }: { label: string; children: ReactNode }) => (
  <div className={styles.line}>
    <span aria-hidden>{label}</span>
    <div>{children}</div>
  </div>
);

export const Hint = ({ children }: { children: ReactNode }) => <p className={styles.hint}>{children}</p>;

interface ChoiceProps<Value> {
  label: string;
  value: Value;
  options: (readonly [Value, string])[];
  onChange(value: Value): void;
}

export function Select<Value>({ label, value, options, onChange }: ChoiceProps<Value>) {
  const chosen = options.findIndex(([option]) => option === value);
  return (
    <select aria-label={label} value={chosen} onChange={({ target }) => onChange(options[Number(target.value)][0])}>
      {options.map(([, text], n) => (
        <option key={n} value={n}>
          {text}
        </option>
      ))}
    </select>
  );
}

export const Choice = <Value,>(props: ChoiceProps<Value>) => (
  <Line label={props.label}>
    <Select {...props} />
  </Line>
);

export const Check = ({
  label,
  value,
  onChange,
}: {
  label: string;
  value: boolean;
  onChange(value: boolean): void;
}) => (
  <label className={styles.check}>
    <input type="checkbox" checked={value} onChange={({ target }) => onChange(target.checked)} /> {label}
  </label>
);

interface SliderProps {
  label: string;
  value: number;
  min: number;
  max: number;
  step: number;
  onChange(value: number, settled: boolean): void;
}

/** Calls back on the element's own `change` event, which unlike React's comes only when a gesture ends. */
const onCommit = (commit: (input: HTMLInputElement) => void) => (input: HTMLInputElement | null) => {
  const listener = () => input && commit(input);
  input?.addEventListener("change", listener);
  return () => input?.removeEventListener("change", listener);
};

export const Slider = ({ label, onChange, ...range }: SliderProps) => (
  <input
    type="range"
    aria-label={label}
    {...range}
    ref={onCommit((input) => onChange(input.valueAsNumber, true))}
    onChange={({ target, nativeEvent }) => nativeEvent.type === "input" && onChange(target.valueAsNumber, false)}
  />
);

export const SliderLine = ({ shown, ...slider }: SliderProps & { shown: string }) => (
  <Line label={slider.label}>
    <Slider {...slider} />
    <output aria-hidden>{shown}</output>
  </Line>
);

export const ColourInput = ({
  label,
  value,
  onChange,
}: {
  label: string;
  value: string;
  onChange(value: string, settled: boolean): void;
}) => (
  <input
    type="color"
    className={styles.colour}
    aria-label={label}
    value={value}
    ref={onCommit((input) => onChange(input.value, true))}
    onChange={({ target, nativeEvent }) => nativeEvent.type === "input" && onChange(target.value, false)}
  />
);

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
  onChange,
}: {
  label: string;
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
      placeholder="such as 0 0.5 1"
      text={values.map((value) => exact(value)).join(" ")}
      onCommit={commit}
    />
  );
}
