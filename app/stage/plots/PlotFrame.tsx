import { Download, X } from "lucide-react";
import { createContext, use, type ReactNode } from "react";
import type { Vec3 } from "../../../core/vector";
import { IconButton } from "../../ui/IconButton";
import { Working } from "../analysis/parts";
import type { Answer } from "../analysis/use-answer";
import { useStage } from "../context";
import { Hint } from "../inputs";
import { Chart } from "./Chart";
import type { ChartData } from "./curves";
import styles from "./plots.module.css";

/** Marks a point in the model, or with null none. */
export const PointerContext = createContext<(point: Vec3 | null) => void>(() => undefined);

interface Props {
  title: string;
  answer: Answer<unknown>;
  data: ChartData | null;
  /** Why there may be nothing to draw. */
  whenEmpty: string;
  save: { label: string; run(): void };
  /** The plot's own settings. */
  children?: ReactNode;
}

/** What every kind of plot has: a row of settings, the chart, and the way to its numbers. */
export function PlotFrame({ title, answer, data, whenEmpty, save, children }: Props) {
  const { change } = useStage();
  const onPoint = use(PointerContext);
  const hasValues = data?.curves.some(({ y }) => y.some((value) => value !== null));
  return (
    <section className={styles.panel} aria-label="Plot" aria-busy={answer.progress !== null}>
      <header>
        <h2>{title}</h2>
        {children}
        <div className={styles.actions}>
          <IconButton
            icon={Download}
            label={save.label}
            disabled={!data || answer.progress !== null}
            onClick={save.run}
          />
          <IconButton icon={X} label="Close the plot" onClick={() => change({ plot: null })} />
        </div>
      </header>
      <Working label="Reading the values" answer={answer} />
      {data && hasValues && <Chart label={title} {...{ data, onPoint }} />}
      {data && !hasValues && <Hint>{whenEmpty}</Hint>}
    </section>
  );
}
