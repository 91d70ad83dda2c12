import { Command, Option } from "commander";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join } from "node:path";
import { withSmooth } from "../../core/dataset/added-fields";
import { INDEX_RESOURCE, type DatasetIndex, type DatasetSummary, type Manifest } from "../../core/dataset/manifest";
import { dimensionOf } from "../../core/element/shapes";
import { resolveFormulas } from "../../core/formula/parse";
import { InputError } from "../../core/input-error";
import { fieldsOf } from "../../core/view/layers";
import { namesOf } from "../../core/view/references";
import { SCALED_JACOBIAN } from "../../core/view/schema";
import { shotSchema } from "../../core/view/shot";
import { ingest } from "../ingest/ingest";
import { FILES_HELP, expectStep, fieldNamed, number, numbers, printable, stepOption } from "./input";
import type { GpuChoice } from "./render-browser";
import { RenderError, openRenderPage } from "./render-page";
import { causeOf, eachStep, parseJson, planShot, readShots, withExpression, type PlannedShot } from "./shots";

/** NumPy's format, version 1: the data starts on a multiple of 64 bytes. */
function npy(values: Buffer, [width, height]: [number, number]): Buffer {
  const text = `{'descr': '<f8', 'fortran_order': False, 'shape': (${height}, ${width}, 4), }`;
  const header = text.padEnd(Math.ceil((text.length + 11) / 64) * 64 - 11) + "\n";
  const start = Buffer.from(`\x93NUMPY\x01\x00\x00\x00${header}`, "latin1");
  start.writeUInt16LE(header.length, 8);
  return Buffer.concat([start, values]);
}

function save(path: string, bytes: Buffer): void {
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, bytes);
  } catch (error) {
    throw new InputError(path, null, `it cannot be written (${(error as NodeJS.ErrnoException).code})`);
  }
}

/** The page would fall back on something else, but a script must hear that it asked for what is not there. */
function check(
  files: string[],
  { elements }: DatasetSummary,
  { steps }: DatasetIndex,
  manifestOf: (resource: string) => Manifest,
  { spec, view, label }: PlannedShot,
): void {
  expectStep(files, steps.length, view.step);
  const lack = (cause: string) => new InputError(basename(files[0]), null, `${label} ${cause}`);
  const resolved = resolveFormulas(withSmooth(steps[view.step].fields), view.derived);
  for (const [name, { message }] of resolved.errors) throw lack(`has a faulty derived field "${name}": ${message}`);
  const fields = [...resolved.fields.keys()].map((name) => ({ name }));
  const own = view.layers.filter(({ dataset }) => !dataset);
  const named = [...own.flatMap(fieldsOf), view.warp?.field, view.comparison?.quantity?.field];
  if (view.layers.some(({ dataset, visible }) => dataset && visible))
    throw lack("has a layer from another dataset, which only a workspace can show");
  expectStep(files, steps.length, view.comparison?.step ?? 0);
  for (const name of named) if (name !== SCALED_JACOBIAN) fieldNamed(files, fields, name);
  const known = new Set(manifestOf(steps[view.step].manifest).references.flatMap(namesOf));
  for (const name of own.flatMap(({ references }) => references ?? []))
    if (!known.has(name)) throw lack(`names the patch, region or group "${name}", which the mesh does not have`);
  const cuts = spec.slice !== undefined || spec.iso !== undefined;
  if (cuts && elements.every(({ shape }) => dimensionOf(shape) < 3))
    throw lack("needs volume cells, and the mesh has none");
  if (spec.iso !== undefined && fields.length === 0) throw lack("needs a field, and there is none");
}

async function renderAll(files: string[], planned: PlannedShot[], scratch: string, gpu: GpuChoice): Promise<void> {
  const folder = join(scratch, "dataset");
  const onSpoilt = (step: number, fault: Error) => {
    if (planned.some(({ spec, view }) => !spec.allSteps && view.step === step)) throw fault;
  };
  const summary = await ingest(files, folder, { scratch, onSpoilt });
  for (const warning of summary.warnings) console.error(`warning: ${printable(warning)}`);
  const read = <Value>(resource: string) => JSON.parse(readFileSync(join(folder, resource), "utf8")) as Value;
  const index = read<DatasetIndex>(INDEX_RESOURCE);
  const shots = planned
    .flatMap((shot) => eachStep(shot, index.steps.length))
    .map((shot) => withExpression(shot, index));
  for (const shot of shots) check(files, summary, index, read, shot);
  const page = await openRenderPage({ resources: folder, sources: files, scratch }, gpu);
  try {
    for (const [n, { spec, view, label }] of shots.entries()) {
      const { out, values, warnings } = await page.render(spec, view).catch((error: unknown) => {
        throw error instanceof RenderError ? new RenderError(`${label}: ${error.message}`) : error;
      });
      for (const warning of warnings) console.error(printable(`warning: ${label}: ${warning}`));
      if (out && spec.out) save(spec.out, out);
      if (values && spec.values) save(spec.values, npy(values, spec.size));
      const progress = shots.length > 1 ? `[${n + 1}/${shots.length}] ` : "";
      console.log(printable(`${progress}${label}: ${[spec.out, spec.values].filter(Boolean).join(", ")}`));
    }
  } finally {
    await page.close();
  }
}

const viewFlag = (text: string) => (text.trimStart().startsWith("{") ? parseJson("--view", text) : text);

export const renderCommand = new Command("render")
  .description("draw pictures with the web page's own viewer")
  .argument("<file...>", FILES_HELP)
  .option("--shots <json>", "a list of shots, whose keys are the flags below; flags are then their defaults")
  .option("--out <png>", "the picture to write")
  .option("--values <npy>", "write x, y, z and the value at each pixel")
  .option("--size <width,height>", "in pixels; by default 1280,720", numbers(2))
  .option("--eye <x,y,z>", "by default the camera fits the mesh", numbers(3))
  .option("--target <x,y,z>", "what the camera looks at", numbers(3))
  .option("--up <x,y,z>", "the upward direction", numbers(3))
  .option("--fov <degrees>", "the vertical angle of a perspective view", number)
  .addOption(new Option("--ortho <height>", "the height of an orthographic view").argParser(number).conflicts("fov"))
  .option("--slice <a,b,c,d>", "draw only the section by ax + by + cz + d = 0", numbers(4))
  .option("--iso <value>", "draw only this isosurface", number)
  .option("--field <name>", "a field or an expression; by default the first field")
  .addOption(stepOption())
  .option("--all-steps", "draw every step; its number replaces {step} in the paths, or goes before their extension")
  .option("--view <json>", "any other view state, or the path of a saved view", viewFlag)
  .option("--colour-bar", "draw a colour bar for each field on show")
  .option("--triad", "draw the axes")
  .option("--probes", "mark the view's probes and measurements")
  .option("--integrals", "print the view's pinned integrals")
  .option("--time", "write the step and its time")
  .option("--title <text>", "write a title")
  .option("--background <#rrggbb>", 'by default white; "none" is transparent')
  .option("--name <label>", "a label for messages")
  .addOption(
    new Option("--gpu <kind>", "auto takes a graphics card if there is one")
      .choices(["auto", "hardware", "software"])
      .default("auto"),
  )
  .action(
    async (files: string[], { shots: list, gpu, ...flags }: { shots?: string; gpu: GpuChoice }, command: Command) => {
      const single = list === undefined ? shotSchema.safeParse(flags) : null;
      if (single?.error) command.error(`error: ${causeOf(single.error)}`);
      const shots = single
        ? [planShot(single.data, "--view", single.data.name ?? "the shot", ".")]
        : readShots(list as string, flags);
      const scratch = mkdtempSync(join(tmpdir(), "curvis-"));
      try {
        await renderAll(files, shots, scratch, gpu);
      } catch (error) {
        if (!(error instanceof RenderError)) throw error;
        console.error(`curvis: ${error.message}`);
        process.exitCode = 1;
      } finally {
        rmSync(scratch, { recursive: true, force: true });
      }
    },
  );
