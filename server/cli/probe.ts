import { Command, Option } from "commander";
import { meshProbe } from "../../core/mesh/probe";
import type { Vec3 } from "../../core/vector";
import { openSeries } from "../../formats/open";
import { FILES_HELP, fieldNamed, loadStep, numbers, printable, readText, stepOption } from "./input";
import { parsePoints } from "./points";

interface Options {
  points?: string;
  at?: Vec3[];
  field?: string;
  step?: number;
  json?: boolean;
}

function addPoint(text: string, points: Vec3[] = []): Vec3[] {
  const [x, y, z = 0] = numbers(2, 3)(text);
  return [...points, [x, y, z]];
}

const warn = (warning: string): void => console.error(`warning: ${printable(warning)}`);

export const probeCommand = new Command("probe")
  .description("evaluate a field at points, in float64")
  .argument("<file...>", FILES_HELP)
  .option("--points <csv>", "a file with a point on each line")
  .addOption(new Option("--at <x,y,z>", "one point; may be repeated").argParser(addPoint).conflicts("points"))
  .option("--field <name>", "by default the first")
  .addOption(stepOption())
  .option("--json", "print JSON")
  .action(async (files: string[], options: Options, command: Command) => {
    const points =
      options.points === undefined ? options.at : parsePoints(options.points, readText(options.points), warn);
    if (!points) command.error("error: give --points or --at");
    const mesh = await loadStep(files, await openSeries(files), options.step);
    const field = fieldNamed(files, mesh.fields, options.field);
    const probe = meshProbe(mesh);
    const answers = points.map((point) => {
      const found = probe(point, field);
      return { point, value: found?.value ?? null, element: found?.element ?? null };
    });
    mesh.warnings.forEach(warn);
    if (options.json) return console.log(`[\n${answers.map((answer) => `  ${JSON.stringify(answer)}`).join(",\n")}\n]`);
    for (const { point, value, element } of answers) {
      const found = element && `${value?.join(", ") ?? "no value"} in ${element.shape} ${element.number}`;
      console.log(`${point.join(", ")}: ${found ?? "outside the mesh"}`);
    }
  });
