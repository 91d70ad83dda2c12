import { InputError } from "../../core/input-error";
import { checkMesh } from "../../core/mesh/check";
import type { Mesh, Series, Step } from "../../core/mesh/model";
import { MAX_SPOILT_NAMED, SpoiltStep, spoiltStepWarning } from "../../core/mesh/spoilt-step";
import { DatasetError, asFault } from "../common/faults";
import { expectFewValues } from "../common/proportion";
import { reuseGeometry, type Geometry } from "../common/same-geometry";
import type { Format } from "../format";
import type { Source } from "../io/source";
import type { Upload } from "../upload/upload";

type Load = Step["load"];

export const spoiltStep = (time: number | null, fault: InputError): Step => ({
  time,
  fault,
  load: () => Promise.reject(fault),
});

/** Opens some files to learn about them. What it warns of is taken back. */
export async function tryOpening(format: Format, files: Source[], upload: Upload): Promise<Step[] | InputError> {
  const { length } = upload.warnings;
  try {
    return await format.open(files, upload);
  } catch (error) {
    return asFault(error);
  } finally {
    upload.keepWarnings(length);
  }
}

/** What ingest goes through at each step, even on a mesh that it has prepared. */
const valuesIn = ({ blocks, fields }: Mesh): number =>
  [
    ...blocks.map(({ count }) => count),
    ...fields.flatMap(({ atNodes, parts }) => [atNodes?.length ?? 0, ...parts.map(({ values }) => values.length)]),
  ].reduce((sum, count) => sum + count, 0);

/** Checks each mesh as it is loaded, and remembers which steps are spoilt. */
class StepLoader {
  private readonly faults = new Map<Load, InputError>();
  private previous?: Geometry;

  constructor(
    private readonly file: string,
    private readonly warnings: readonly string[],
  ) {}

  faultOf(step: Step): InputError | undefined {
    return step.fault ?? this.faults.get(step.load);
  }

  async load(step: Step): Promise<Mesh | InputError> {
    const known = this.faultOf(step);
    if (known) return known;
    try {
      const mesh = checkMesh(reuseGeometry(await step.load(), this.previous), this.file, this.warnings);
      this.previous = { nodes: mesh.nodes, blocks: mesh.blocks };
      return mesh;
    } catch (error) {
      this.faults.set(step.load, asFault(error));
      return asFault(error);
    }
  }

  /** Of the steps that are known to be spoilt so far. */
  warningsOf(steps: Step[]): string[] {
    const spoilt = steps.flatMap((step, number) => {
      const fault = this.faultOf(step);
      return fault ? [{ number, fault }] : [];
    });
    const named = spoilt.slice(0, MAX_SPOILT_NAMED).map(({ number, fault }) => spoiltStepWarning(number, fault));
    return spoilt.length > named.length
      ? [...named, `${spoilt.length - named.length} more steps cannot be read.`]
      : named;
  }
}

/** Reads up to the first good step. Without one, the fault of the first step is that of the dataset. */
async function firstGood(steps: Step[], loader: StepLoader): Promise<{ number: number; mesh: Mesh | null }> {
  for (const [number, step] of steps.entries()) {
    const mesh = await loader.load(step);
    if (mesh instanceof DatasetError) throw mesh;
    if (!(mesh instanceof InputError)) return { number, mesh };
  }
  throw loader.faultOf(steps[0]) as InputError;
}

/** A bad upload fails here. In one with a good step, a step that cannot be read keeps its place and fails by itself. */
export async function checkedSteps(read: Step[], file: string, upload: Upload): Promise<Omit<Series, "format">> {
  const loader = new StepLoader(file, upload.warnings);
  const first = await firstGood(read, loader);
  const distinct = new Set(read.filter((step) => !loader.faultOf(step)).map(({ load }) => load)).size;
  if (distinct > 1) expectFewValues(upload.name, distinct, valuesIn(first.mesh as Mesh), upload.size);
  const spoilt = loader.warningsOf(read);
  if (first.number > 0) spoilt.push(`The first step that can be read is step ${first.number}.`);

  const loadOf = (step: Step) => async () => {
    // The first good step is handed over once, not kept.
    const ready = step.load === read[first.number].load ? first.mesh : null;
    if (ready && read.length > 1) first.mesh = null;
    const mesh = ready ?? (await loader.load(step));
    if (mesh instanceof InputError) throw new SpoiltStep(mesh);
    return spoilt.length > 0 ? { ...mesh, warnings: [...spoilt, ...mesh.warnings] } : mesh;
  };
  const loads = new Map(read.map((step) => [step.load, loadOf(step)]));
  const steps = read.map((step) => ({
    time: step.time,
    fault: loader.faultOf(step),
    load: loads.get(step.load) as Load,
  }));
  return { steps, firstReadable: first.number };
}
