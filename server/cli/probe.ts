import { Command, Option } from "commander";
import { expressionProbe } from "../../core/analysis/expression-probe";
import type { Mesh } from "../../core/mesh/model";
import { meshProbe, type Probed } from "../../core/mesh/probe";
import type { Vec3 } from "../../core/vector";
import { openSeries } from "../../formats/open";
import { expressionOn } from "./expression";
import { FILES_HELP, addPoint, loadStep, readText, stepOption, warn } from "./input";
import { parsePoints } from "./points";

interface Options {
  points?: string;
  at?: Vec3[];
  field?: string;
  step?: number;
  json?: boolean;
}

/** Without a name or an expression, the first field. */
function probeOf(files: string[], mesh: Mesh, text: string | undefined): (point: Vec3) => Probed | null {
  const field = mesh.fields.find(({ name }) => name === (text ?? name));
  if (text !== undefined && !field) return expressionProbe(expressionOn(files, mesh, text));
  const probe = meshProbe(mesh);
  return (point) => probe(point, field);
}

export const probeCommand = new Command("probe")
  .description("evaluate a field at points, in float64")
  .argument("<file...>", FILES_HELP)
  .option("--points <csv>", "a file with a point on each line")
  .addOption(new Option("--at <x,y,z>", "one point; may be repeated").argParser(addPoint).conflicts("points"))
  .option("--field <name>", "a field or an expression; by default the first field")
  .addOption(stepOption())
  .option("--json", "print JSON")
  .action(async (files: string[], options: Options, command: Command) => {
    const points =
      options.points === undefined ? options.at : parsePoints(options.points, readText(options.points), warn);
    if (!points) command.error("error: give --points or --at");
    const mesh = await loadStep(files, await openSeries(files), options.step);
    const probe = probeOf(files, mesh, options.field);
    const answers = points.map((point) => {
      const found = probe(point);
      return { point, value: found?.value ?? null, element: found?.element ?? null };
    });
    mesh.warnings.forEach(warn);
    if (options.json) return console.log(`[\n${answers.map((answer) => `  ${JSON.stringify(answer)}`).join(",\n")}\n]`);
    for (const { point, value, element } of answers) {
      const found = element && `${value?.join(", ") ?? "no value"} in ${element.shape} ${element.number}`;
      console.log(`${point.join(", ")}: ${found ?? "outside the mesh"}`);
    }
  });
