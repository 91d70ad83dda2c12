import { Command } from "commander";
import { basename } from "node:path";
import { InputError } from "../../core/input-error";
import { MEASURES, MEASURE_NAMES, type MeasureName } from "../../core/quality/measures";
import { surveying, type Survey } from "../../core/quality/survey";
import { counted } from "../../core/wording";
import { complete } from "../../core/work";
import { openSeries } from "../../formats/open";
import { FILES_HELP, loadStep, number, printable, stepOption } from "./input";

const WORST_PRINTED = 10;

interface Options {
  min?: number;
  measures?: true;
  maxNonOrthogonality?: number;
  maxSkewness?: number;
  maxAspectRatio?: number;
  step?: number;
  json?: boolean;
}

const limitOf = (name: MeasureName, { maxNonOrthogonality, maxSkewness, maxAspectRatio }: Options) =>
  ({ "non-orthogonality": maxNonOrthogonality, skewness: maxSkewness, "aspect ratio": maxAspectRatio })[name];

const rounded = (value: number): number => Number(value.toPrecision(6));

function describeMeasure(name: MeasureName, { measures }: Survey): string[] {
  const [{ worst, mean, poor }, { limit }] = [measures[name], MEASURES[name]];
  return worst.slice(0, 1).map(({ value, shape, number, point }) => {
    const place = `${shape} ${number} at ${point.map(rounded).join(", ")}`;
    return `${name}: at most ${rounded(value)}, in ${place}; mean ${rounded(mean)}; ${counted(poor, "cell")} above ${limit}`;
  });
}

function describe(survey: Survey, options: Options): string[] {
  const { valid, invalid, undecided, unchecked, worst } = survey;
  const poor = worst.filter(({ ratio }) => ratio < 1).slice(0, WORST_PRINTED);
  return [
    `${valid} valid, ${invalid} invalid, ${undecided} undecided`,
    ...(unchecked > 0 ? [`${unchecked} not checked: polygons and polyhedra have no Jacobian`] : []),
    ...poor.map(
      ({ shape, number, status, ratio }) => `${shape} ${number}: ${status}, scaled Jacobian ${ratio.toPrecision(4)}`,
    ),
    ...MEASURE_NAMES.filter((name) => options.measures ?? limitOf(name, options) !== undefined).flatMap((name) =>
      describeMeasure(name, survey),
    ),
  ];
}

function faultOf({ invalid, undecided, worst, measures }: Survey, options: Options): string | null {
  if (invalid > 0) return `invalid elements: ${invalid}`;
  if (undecided > 0) return `elements that could not be proven valid: ${undecided}`;
  if (worst.length > 0 && worst[0].ratio < (options.min ?? -Infinity))
    return `the least scaled Jacobian, ${worst[0].ratio.toPrecision(4)}, is under ${options.min}`;
  const largest = (name: MeasureName) => measures[name].worst.at(0)?.value ?? -Infinity;
  const failed = MEASURE_NAMES.find((name) => largest(name) > (limitOf(name, options) ?? Infinity));
  return failed ? `the largest ${failed}, ${rounded(largest(failed))}, is over ${limitOf(failed, options)}` : null;
}

export const checkCommand = new Command("check")
  .description("prove that every cell is valid, and measure its quality; exits 1 if one is not valid")
  .argument("<file...>", FILES_HELP)
  .option("--min <ratio>", "also exit 1 when a cell's scaled Jacobian goes under this", number)
  .option("--measures", "also print non-orthogonality, skewness and aspect ratio, as --json always does")
  .option("--max-non-orthogonality <degrees>", "also exit 1 when a face is over this", number)
  .option("--max-skewness <value>", "also exit 1 when a face is over this", number)
  .option("--max-aspect-ratio <ratio>", "also exit 1 when a cell is over this", number)
  .addOption(stepOption())
  .option("--json", "print JSON")
  .action(async (files: string[], options: Options) => {
    const mesh = await loadStep(files, await openSeries(files), options.step);
    const survey = complete(surveying(mesh));
    for (const warning of mesh.warnings) console.error(`warning: ${printable(warning)}`);
    console.log(options.json ? JSON.stringify(survey, null, 2) : describe(survey, options).join("\n"));
    const fault = faultOf(survey, options);
    if (fault) throw new InputError(basename(files[0]), null, fault);
  });
