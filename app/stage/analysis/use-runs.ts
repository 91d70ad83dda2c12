import { useMemo } from "react";
import type { Viewer } from "../../../viewer/types";
import { useStage } from "../context";
import { useSame } from "./use-answer";

/** The data of one pane. */
export interface Run {
  viewer: Viewer;
  /** Empty when there is only one. */
  name: string;
  steps: { time: number | null; manifest: string }[];
}

/**
 * The first pane, and the second if it has another version or, with `atStep`, another step. It is the same list while
 * their data are, which without `atStep` is whatever step is in view.
 */
export function useRuns(atStep: boolean): Run[] {
  const { panes, view } = useStage();
  const isOtherStep = atStep && (view.comparison?.step ?? view.step) !== view.step;
  const own = panes.slice(0, view.comparedVersion !== null || isOtherStep ? 2 : 1);
  const [first, second] = own.map(({ viewer }) => viewer);
  const facts = useSame(
    own.map(({ status: { index, manifest }, caption = "" }) => ({
      name: own.length > 1 ? caption : "",
      steps: index?.steps.map(({ time, manifest: resource }) => ({ time, manifest: resource })) ?? [],
      data: [view.derived, view.warp, index?.complete, atStep && [view.step, view.comparison, manifest?.fields]],
    })),
  );
  return useMemo(() => facts.map((run, n) => ({ ...run, viewer: n > 0 ? second : first })), [facts, first, second]);
}
