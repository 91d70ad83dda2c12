import { Command, InvalidArgumentError } from "commander";
import { MAX_POINTS, streamlineTracer, type Streamline, type TraceOptions } from "../../core/analysis/streamlines";
import type { Vec3 } from "../../core/vector";
import { openSeries } from "../../formats/open";
import { asking, expressionOn } from "./expression";
import { FILES_HELP, addPoint, loadStep, number, stepOption, warn } from "./input";

const ENDS = { boundary: "on the boundary", length: "at its length", stagnation: "at rest" };

function positive(text: string): number {
  if (number(text) > 0) return number(text);
  throw new InvalidArgumentError("Expected a number above 0.");
}

const describe = ({ points, length, end }: Streamline): string =>
  `${points[0].join(", ")}: ` +
  (end === "outside" ? "outside the mesh" : `ends ${ENDS[end]} after ${length}, at ${points.at(-1)?.join(", ")}`);

export const traceCommand = new Command("trace")
  .description("follow streamlines of a vector field")
  .argument("<file...>", FILES_HELP)
  .requiredOption("--along <expression>", "a vector field or expression")
  .requiredOption("--from <x,y,z>", "a seed; may be repeated", addPoint)
  .option("--length <length>", "the longest line; by default five diagonals of the mesh", positive)
  .option("--backward", "go against the flow")
  .addOption(stepOption())
  .option("--json", "print JSON, with every point")
  .action(
    async (files: string[], options: TraceOptions & { along: string; from: Vec3[]; step?: number; json?: boolean }) => {
      const mesh = await loadStep(files, await openSeries(files), options.step);
      const trace = asking(files, () =>
        streamlineTracer(expressionOn(files, mesh, options.along, { isSmoothed: true })),
      );
      const lines = options.from.map((seed) => trace(seed, options));
      mesh.warnings.forEach(warn);
      if (lines.some(({ points }) => points.length >= MAX_POINTS))
        warn(`a line was ended at the limit of ${MAX_POINTS} points`);
      console.log(
        options.json
          ? `[\n${lines.map((line) => `  ${JSON.stringify(line)}`).join(",\n")}\n]`
          : lines.map(describe).join("\n"),
      );
    },
  );
