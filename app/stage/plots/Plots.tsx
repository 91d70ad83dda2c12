import { useState } from "react";
import { createPortal } from "react-dom";
import type { Vec3 } from "../../../core/vector";
import type { LayeredView } from "../../../core/view/layers";
import { useStage } from "../context";
import { PointMark } from "../overlays/PointMark";
import { LinePlot, WallPlot } from "./CurvePlot";
import { IntegralPlot } from "./IntegralPlot";
import { PointerContext } from "./PlotFrame";
import { ProbePlot } from "./ProbePlot";

/** Nothing once what it was a plot of has been removed. */
function plotIn({ plot, line, probes, integrals }: LayeredView) {
  switch (plot?.kind) {
    case "line":
      return line && <LinePlot {...{ plot, line }} />;
    case "wall":
      return <WallPlot plot={plot} />;
    case "probes":
      return probes.length > 0 && <ProbePlot plot={plot} />;
    case "integral": {
      const integral = integrals.find(({ name }) => name === plot.name);
      return integral && <IntegralPlot integral={integral} />;
    }
    case undefined:
      return null;
  }
}

/** The view's plot, in `slot`, and over the model the point that the cursor is at in it. */
export default function Plots({ slot }: { slot: HTMLElement }) {
  const [point, setPoint] = useState<Vec3 | null>(null);
  const { view } = useStage();
  return (
    <PointerContext value={setPoint}>
      {createPortal(plotIn(view), slot)}
      {point && <PointMark point={point} testId="plotted-point" />}
    </PointerContext>
  );
}
