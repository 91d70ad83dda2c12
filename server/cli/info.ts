import { Command } from "commander";
import { degreeOf } from "../../core/mesh/elements";
import { fieldDegree, fieldRange } from "../../core/mesh/field-summary";
import { measureOf, topDimension } from "../../core/mesh/measure";
import type { Mesh, Series } from "../../core/mesh/model";
import { warningsOf } from "../../core/mesh/warnings";
import { openSeries } from "../../formats/open";
import { FILES_HELP, loadStep, printable, stepOption } from "./input";

function infoOf({ format, steps }: Series, mesh: Mesh) {
  const groups = new Map<string, { shape: string; degree: number; count: number }>();
  for (const block of mesh.blocks) {
    const [shape, degree] = [block.shape, degreeOf(block)];
    const count = block.count + (groups.get(shape + degree)?.count ?? 0);
    groups.set(shape + degree, { shape, degree, count });
  }
  return {
    format,
    steps: steps.length,
    dimension: mesh.dimension,
    nodes: mesh.nodes.length / 3,
    measure: measureOf(mesh),
    elements: [...groups.values()],
    fields: mesh.fields.map((field) => {
      const [min, max] = fieldRange(mesh, field, field.components === 1 ? 0 : null) ?? [null, null];
      return { name: field.name, components: field.components, degree: fieldDegree(mesh, field), min, max };
    }),
    warnings: warningsOf(mesh),
  };
}

function describe(info: ReturnType<typeof infoOf>, mesh: Mesh): string[] {
  const measure = ["", "length", "area", "volume"][topDimension(mesh)];
  return [
    `${info.format}, ${info.dimension}D, ${info.nodes} nodes` + (info.steps > 1 ? `, ${info.steps} steps` : ""),
    ...(measure ? [`${measure} ${Number(info.measure.toPrecision(10))}`] : []),
    ...info.elements.map(({ shape, degree, count }) => `${count} × ${shape} of degree ${degree}`),
    ...info.fields.map(({ name, components, degree, min, max }) => {
      const range = min === null ? "no finite value" : `${components > 1 ? "magnitude " : ""}from ${min} to ${max}`;
      return `field "${name}": ${components > 1 ? `${components} components, ` : ""}degree ${degree}, ${range}`;
    }),
    ...info.warnings.map((warning) => `warning: ${warning}`),
  ];
}

export const infoCommand = new Command("info")
  .description("list the elements and fields of a dataset, with their true bounds")
  .argument("<file...>", FILES_HELP)
  .addOption(stepOption())
  .option("--json", "print JSON")
  .action(async (files: string[], options: { step?: number; json?: boolean }) => {
    const series = await openSeries(files);
    const mesh = await loadStep(files, series, options.step);
    const info = infoOf(series, mesh);
    console.log(options.json ? JSON.stringify(info, null, 2) : describe(info, mesh).map(printable).join("\n"));
  });
