import { ChevronRight, Plus } from "lucide-react";
import { useState, type ReactNode } from "react";
import { Menu } from "../ui/Menu";
import styles from "./panels/panels.module.css";
import { reveal } from "./reveal";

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
      {isOpen && <div ref={reveal}>{children}</div>}
    </section>
  );
}

/** Like a section, but always open. */
export const Group = ({ title, children }: { title: string; children: ReactNode }) => (
  <div className={styles.group} role="group" aria-label={title}>
    <h2>{title}</h2>
    {children}
  </div>
);

/** The control inside carries its own accessible name. */
export const Line = ({ label, children }: { label: string; children: ReactNode }) => (
  <div className={styles.line}>
    <span aria-hidden>{label}</span>
    <div>{children}</div>
  </div>
);

export const Hint = ({ children }: { children: ReactNode }) => <p className={styles.hint}>{children}</p>;

/** Ends a list, and offers what can be added to it. */
export const AddMenu = ({ label, children }: { label: string; children: ReactNode }) => (
  <div className={styles.add}>
    <Menu
      label={label}
      face={
        <>
          <Plus /> {label}
        </>
      }
    >
      {children}
    </Menu>
  </div>
);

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
    <input type="checkbox" checked={value} onChange={({ target }) => onChange(target.checked)} /> <span>{label}</span>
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
