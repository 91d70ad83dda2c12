import { Command } from "commander";
import { basename } from "node:path";
import { dimensionOf } from "../../core/element/shapes";
import { extentOf } from "../../core/ingest/extent";
import { InputError } from "../../core/input-error";
import { geometryOf, isPatchBlock } from "../../core/mesh/elements";
import { topDimension } from "../../core/mesh/measure";
import { numberAt, type Mesh } from "../../core/mesh/model";
import { jacobianBounds } from "../../core/quality/jacobian";
import { Survey } from "../../core/quality/survey";
import { openSeries } from "../../formats/open";
import { FILES_HELP, loadStep, number, printable, stepOption } from "./input";

const WORST_PRINTED = 10;

export function surveyMesh(mesh: Mesh): Survey {
  const survey = new Survey();
  const [top, { planeNormal }] = [topDimension(mesh), extentOf(mesh.nodes)];
  mesh.blocks.forEach((block, index) => {
    if (dimensionOf(block.shape) < top) return;
    if (!isPatchBlock(block)) return void (survey.unchecked += block.count);
    const geometry = geometryOf(mesh, block);
    for (let element = 0; element < block.count; element++) {
      const { status, ratio } = jacobianBounds(geometry.read(element), planeNormal);
      survey.add({ block: index, shape: block.shape, number: numberAt(block.numbers, element), status, ratio });
    }
  });
  return survey;
}

function describe({ valid, invalid, undecided, unchecked, worst }: Survey): string[] {
  const poor = worst.filter(({ ratio }) => ratio < 1).slice(0, WORST_PRINTED);
  return [
    `${valid} valid, ${invalid} invalid, ${undecided} undecided`,
    ...(unchecked > 0 ? [`${unchecked} not checked: polygons and polyhedra have no Jacobian`] : []),
    ...poor.map(
      ({ shape, number, status, ratio }) => `${shape} ${number}: ${status}, scaled Jacobian ${ratio.toPrecision(4)}`,
    ),
  ];
}

function faultOf({ invalid, undecided, worst }: Survey, least?: number): string | null {
  if (invalid > 0) return `invalid elements: ${invalid}`;
  if (undecided > 0) return `elements that could not be proven valid: ${undecided}`;
  const isLow = least !== undefined && worst.length > 0 && worst[0].ratio < least;
  return isLow ? `the least scaled Jacobian, ${worst[0].ratio.toPrecision(4)}, is under ${least}` : null;
}

export const checkCommand = new Command("check")
  .description("prove that every cell is valid; exits 1 if one is not")
  .argument("<file...>", FILES_HELP)
  .option("--min <ratio>", "also exit 1 when a cell's scaled Jacobian goes under this", number)
  .addOption(stepOption())
  .option("--json", "print JSON")
  .action(async (files: string[], options: { min?: number; step?: number; json?: boolean }) => {
    const mesh = await loadStep(files, await openSeries(files), options.step);
    const survey = surveyMesh(mesh);
    for (const warning of mesh.warnings) console.error(`warning: ${printable(warning)}`);
    console.log(options.json ? JSON.stringify(survey, null, 2) : describe(survey).join("\n"));
    const fault = faultOf(survey, options.min);
    if (fault) throw new InputError(basename(files[0]), null, fault);
  });
