// The plots that run through space: along a line, and along a wall.
import { useCallback, useMemo, type ReactNode } from "react";
import { expressionOf } from "../../../core/dataset/added-fields";
import { lengthUnitOf, titleWithUnit } from "../../../core/view/measurements";
import type { PlotOf } from "../../../core/view/plot";
import { shareOf, type TaskControl } from "../../../core/work";
import { sampleLine, type Segment } from "../../../viewer/analysis/line";
import { linePaths, wallPaths, type Path, type PathSeries } from "../../../viewer/analysis/paths";
import { pathsCsv } from "../../../viewer/analysis/tables";
import type { Viewer } from "../../../viewer/types";
import { domainChoices } from "../analysis/integral-domains";
import { NO_SECTION } from "../analysis/IntegralValue";
import { saveCsv, shownOf } from "../analysis/parts";
import { useAnswer, useSame } from "../analysis/use-answer";
import { useRuns } from "../analysis/use-runs";
import { useStage } from "../context";
import { Select } from "../inputs";
import { layerName } from "../layers/layer-name";
import { labelOf, type Curve } from "./curves";
import { PlotFrame } from "./PlotFrame";
import { PlottedFields, usePlotted, type Plotted } from "./PlottedFields";

type Kind = PlotOf<"line" | "wall">;
/** Null when the run has no such field. */
type Sampler = (viewer: Viewer, field: Plotted["field"], control: TaskControl) => Promise<Path[] | null>;

const AGAINST = (["distance", "x", "y", "z"] as const).map((name) => [name, `against ${name}`] as const);

function curveOf(
  { run, paths }: PathSeries,
  plotted: Plotted,
  { against }: Kind,
): Omit<Curve, "colour" | "isSecondRun"> {
  // The last sample of a path comes once more, without its value, to part it from the next.
  const samples = paths.flatMap((path) => [...path, { ...path[path.length - 1], value: null }]);
  return {
    label: labelOf(run, plotted.label),
    isRight: plotted.isRight,
    x: samples.map(({ distance, point }) => (against === "distance" ? distance : point["xyz".indexOf(against)])),
    y: samples.map(({ value }) => shownOf(plotted.component, value)),
    points: samples.map(({ point }) => point),
  };
}

interface Props {
  plot: Kind;
  title: string;
  sample: Sampler;
  whenEmpty: string;
  children?: ReactNode;
}

function CurvePlot({ plot: given, title, sample, whenEmpty, children }: Props) {
  const { view, manifest, change } = useStage();
  const [plot, runs] = [useSame(given), useRuns(true)];
  const plotted = usePlotted(plot);
  const fields = useSame([...new Map(plotted.map(({ field }) => [field.name, field])).values()]);
  const answer = useAnswer(
    useCallback(
      async (control: TaskControl) => {
        const wanted = runs.flatMap((run) => fields.map((field) => ({ run, field })));
        const series: (PathSeries & { isSecondRun: boolean })[] = [];
        for (const [n, { run, field }] of wanted.entries()) {
          const paths = await sample(run.viewer, field, shareOf(control, n, wanted.length));
          if (paths) series.push({ run: run.name, field, paths, isSecondRun: run !== runs[0] });
        }
        return series;
      },
      [runs, fields, sample],
    ),
  );
  const { value } = answer;
  const xLabel = titleWithUnit(plot.against, lengthUnitOf(view.units, manifest));
  const data = useMemo(() => {
    const curves = plotted.flatMap((each, colour) =>
      (value ?? [])
        .filter(({ field }) => field.name === each.field.name)
        .map((series) => ({ ...curveOf(series, each, plot), colour, isSecondRun: series.isSecondRun })),
    );
    return value && { xLabel, curves };
  }, [value, plotted, plot, xLabel]);
  const save = {
    label: `Save the ${plot.kind === "line" ? "line" : "curves"} as CSV`,
    run: () => value && saveCsv(pathsCsv(value), `${plot.kind}.csv`),
  };
  return (
    <PlotFrame {...{ title, answer, data, whenEmpty, save }}>
      {children}
      <PlottedFields plot={plot} />
      <Select
        label="Against"
        value={plot.against}
        options={AGAINST}
        onChange={(against) => change({ plot: { ...plot, against } })}
      />
    </PlotFrame>
  );
}

export function LinePlot({ plot, line: given }: { plot: PlotOf<"line">; line: Segment }) {
  const line = useSame(given);
  const sample = useCallback<Sampler>(
    async (viewer, { name }, control) => {
      const step = await viewer.stepData();
      const slot = step?.manifest.fields.findIndex((field) => field.name === name) ?? -1;
      return step && slot >= 0 ? linePaths(await sampleLine(step, line, slot, control)) : null;
    },
    [line],
  );
  const whenEmpty = "The line meets no element that has this field. On a surface, it must lie in it.";
  return <CurvePlot title="Plot along the line" {...{ plot, sample, whenEmpty }} />;
}

export function WallPlot({ plot }: { plot: PlotOf<"wall"> }) {
  const { view, manifest, change } = useStage();
  const sections = view.layers.filter((layer) => layer.kind === "section");
  const slice = sections.find(({ id }) => id === plot.section)?.equation;
  const where = useSame(slice || plot.section === null ? { on: plot.on, slice } : null);
  const sample = useCallback<Sampler>(
    async (viewer, field, control) => {
      if (!where) throw new Error(NO_SECTION);
      const fields = (await viewer.stepData())?.manifest.fields ?? [];
      if (!fields.some(({ name }) => name === (field.smoothOf ?? field.name))) return null;
      return wallPaths((await viewer.wallCurves({ ...where, of: expressionOf(field) }, control)).curves);
    },
    [where],
  );
  const walls = domainChoices(manifest, view)
    .filter(({ domain, isSurface }) => isSurface && domain.section === null)
    .map(({ domain, label }): [string[], string] => [domain.on, label]);
  const chosen = walls.find(([on]) => String(on) === String(plot.on));
  return (
    <CurvePlot title="Plot along the wall" whenEmpty="The plane meets none of these patches." {...{ plot, sample }}>
      <Select
        label="Wall"
        value={chosen?.[0] ?? plot.on}
        options={chosen ? walls : [[plot.on, plot.on.join(", ").slice(0, 80)], ...walls]}
        onChange={(on) => change({ plot: { ...plot, on } })}
      />
      {sections.length > 0 && (
        <Select<string | null>
          label="Plane"
          value={slice ? plot.section : null}
          options={[[null, "No plane"], ...sections.map((layer) => [layer.id, layerName(layer)] as const)]}
          onChange={(section) => change({ plot: { ...plot, section } })}
        />
      )}
    </CurvePlot>
  );
}
