import { Command, InvalidArgumentError, Option } from "commander";
import { doubtsAbout, integrate, type Domain } from "../../core/analysis/integrate";
import { equationSchema } from "../../core/view/values";
import { openSeries } from "../../formats/open";
import { asking, expressionOn } from "./expression";
import { FILES_HELP, loadStep, numbers, stepOption, warn } from "./input";

function plane(text: string) {
  const { data } = equationSchema.safeParse(numbers(4)(text));
  if (!data) throw new InvalidArgumentError("a, b and c must not all be 0.");
  return data;
}

export const integrateCommand = new Command("integrate")
  .description("integrate an expression over the cells, patches, the boundary or a section")
  .argument("<file...>", FILES_HELP)
  .requiredOption("--of <expression>", "a field or an expression, which may use the unit normal")
  .option(
    "--on <name>",
    "a patch, region or group: its name, a pattern such as wing*, or dimension:reference; may be repeated",
    (name: string, names: string[] = []) => [...names, name],
  )
  .option("--boundary", "the whole boundary")
  .addOption(
    new Option("--slice <a,b,c,d>", "the section by ax + by + cz + d = 0").argParser(plane).conflicts("boundary"),
  )
  .addOption(stepOption())
  .option("--json", "print JSON")
  .action(async (files: string[], options: Domain & { of: string; step?: number; json?: boolean }) => {
    const mesh = await loadStep(files, await openSeries(files), options.step);
    const expression = expressionOn(files, mesh, options.of, { hasNormal: true });
    const result = asking(files, () => integrate(expression, options));
    [...mesh.warnings, ...doubtsAbout(result)].forEach(warn);
    const { measure, integral, mean } = result;
    if (options.json) return console.log(JSON.stringify({ measure, integral, mean }));
    console.log(`measure ${measure}\nintegral ${integral.join(", ")}\nmean ${mean.join(", ")}`);
  });
