import { InputError } from "../../core/input-error";
import type { Step } from "../../core/mesh/model";
import { DatasetError, asFault } from "../common/faults";
import { groupBy } from "../../core/groups";
import { expectFewRereads } from "../common/proportion";
import type { Damaged, Format } from "../format";
import type { Source } from "../io/source";
import { compareNumbers, naturalOrder, runsOf } from "../upload/names";
import type { Upload } from "../upload/upload";
import { spoiltStep, tryOpening } from "./steps";

/** A parallel run may end the name of each rank's file with its number, as in mesh.000003. */
export const RANK = /\.\d{5,6}$/;
/** Faults that show only when the files are opened together are found one at a time. */
const MAX_ATTEMPTS = 8;

/** One numbered file, or its copies for all ranks. */
interface Unit {
  name: string;
  files: Source[];
  numbers: number[];
  run: Unit[];
  fault?: InputError;
}

const sizeOf = (files: Source[]): number => files.reduce((sum, { size }) => sum + size, 0);
const inOrder = (files: Source[]): Source[] => files.sort((a, b) => naturalOrder(a.name, b.name));
const extensionOf = (name: string): string => /\.[a-z]\w*$/i.exec(name)?.[0].toLowerCase() ?? "";

/**
 * Opens numbered files of which some are damaged. The reader is shown a good file of the same run in place of each, so
 * that it pairs and names all others as it would have. The steps that it makes of those stand-ins are never loaded:
 * spoilt steps take their places.
 */
class DamagedRuns {
  private readonly units: Unit[];
  /** The units of each step, in order. */
  private readonly groups: Unit[][];
  private readonly steady: Source[];
  private readonly models = new Map<Unit[], Unit>();

  constructor(
    private readonly format: Format,
    files: Source[],
    damaged: Damaged,
    byRank: boolean,
    private readonly upload: Upload,
  ) {
    const named = groupBy(inOrder([...files, ...damaged.keys()]), ({ name }) =>
      byRank ? name.replace(RANK, "") : name,
    );
    const kinds = groupBy(named, ([name]) => extensionOf(name));
    const runs = [...kinds.values()].flatMap((kind) => runsOf(kind.map(([name, own]) => ({ name, files: own }))));
    this.units = runs
      .filter(({ length }) => length > 1)
      .flatMap((members) => {
        const run: Unit[] = [];
        for (const { file, numbers } of members) {
          run.push({ ...file, numbers, run, fault: file.files.map((own) => damaged.get(own)).find(Boolean) });
        }
        if (run.some(({ fault }) => !fault)) return run;
        // A run with no good step is refused, unless nothing in it was recognised: those may be stray files.
        if (run.some((unit) => unit.files.some((file) => !damaged.has(file)))) throw run[0].fault as InputError;
        return [];
      });
    const groups = groupBy(this.units, ({ numbers }) => numbers.join());
    this.groups = [...groups.values()].sort(([a], [b]) => compareNumbers(a.numbers, b.numbers));
    const numbered = new Set(this.units.flatMap((unit) => unit.files));
    this.steady = files.filter((file) => !numbered.has(file));
  }

  get hasFault(): boolean {
    return this.units.some(({ fault }) => fault);
  }

  private try(files: Source[]) {
    return tryOpening(this.format, files, this.upload);
  }

  /** Gives the fault to the one of these units that it names. */
  blame(fault: InputError, units = this.units): boolean {
    if (fault instanceof DatasetError) return false;
    const unit = units.find(({ name, files }) => name === fault.file || files.some((file) => file.name === fault.file));
    if (!unit || unit.fault) return false;
    unit.fault = fault;
    return true;
  }

  /** Opens the files of each step by themselves, which takes no longer than opening them all. */
  async findFaults(): Promise<void> {
    for (const group of this.groups) {
      for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
        const files = group.flatMap((unit) => (unit.fault ? [] : unit.files));
        const steps = files.length > 0 ? await this.try(files) : [];
        if (!(steps instanceof InputError && this.blame(steps, group))) break;
      }
    }
  }

  /** The smallest good unit of the run. */
  private modelOf({ run }: Unit): Unit {
    let model = this.models.get(run);
    if (!model || model.fault)
      [model] = run.filter(({ fault }) => !fault).sort((a, b) => sizeOf(a.files) - sizeOf(b.files));
    if (!model) throw run[0].fault as InputError;
    this.models.set(run, model);
    return model;
  }

  private filesOf(units: Unit[]): Source[] {
    const own = units.flatMap((unit) => {
      if (!unit.fault) return unit.files;
      const model = this.modelOf(unit);
      return model.files.map((file) => ({ ...file, name: unit.name + file.name.slice(model.name.length) }));
    });
    return inOrder([...this.steady, ...own]);
  }

  /** A step without a mesh of its own keeps the one before, and so shares its fault. */
  private async faultsOfGroups(): Promise<(InputError | undefined)[]> {
    const meshRuns = new Set<Unit[]>();
    for (const [run, model] of this.models)
      if (!((await this.try(model.files)) instanceof InputError)) meshRuns.add(run);
    let meshFault = [...meshRuns][0]?.[0].fault;
    return this.groups.map((group) => {
      const mesh = group.find(({ run }) => meshRuns.has(run));
      if (mesh) meshFault = mesh.fault;
      return group.find(({ fault }) => fault)?.fault ?? meshFault;
    });
  }

  /** How many of the steps each group made: a Gmsh file may hold several. */
  private async countsOfGroups(total: number): Promise<number[]> {
    const { groups, upload } = this;
    const counts: number[] = [];
    if (total <= groups.length) return groups.map(() => 1);
    expectFewRereads(upload.name, groups.length * sizeOf(this.steady), upload.size);
    for (const group of groups) {
      const steps = await this.try(this.filesOf(group));
      counts.push(steps instanceof InputError ? NaN : steps.length);
    }
    return counts;
  }

  async open(): Promise<Step[]> {
    const { format, upload } = this;
    const { length } = upload.warnings;
    for (let attempt = 1; ; attempt++) {
      const files = this.filesOf(this.units);
      expectFewRereads(upload.name, sizeOf(files), upload.size);
      try {
        return await this.withFaults(await format.open(files, upload));
      } catch (error) {
        upload.keepWarnings(length);
        if (attempt === MAX_ATTEMPTS || !this.blame(asFault(error))) throw error;
      }
    }
  }

  private async withFaults(steps: Step[]): Promise<Step[]> {
    const [faults, counts] = [await this.faultsOfGroups(), await this.countsOfGroups(steps.length)];
    // The numbered files are then not steps, but partitions perhaps, and the mesh cannot do without one.
    if (counts.reduce((sum, count) => sum + count, 0) !== steps.length) throw faults.find(Boolean) as InputError;
    this.upload.markUsed(this.units.flatMap(({ files }) => files));
    let next = 0;
    return faults.flatMap((fault, n) =>
      steps.slice(next, (next += counts[n])).map((step) => (fault ? spoiltStep(null, fault) : step)),
    );
  }
}

/** The files are ranks when one of rank 0 is a mesh. Otherwise such numbers are those of steps. */
async function hasRanks(format: Format, files: Source[], upload: Upload): Promise<boolean> {
  for (const file of files.filter(({ name }) => /\.0{5,6}$/.test(name))) {
    if (!((await tryOpening(format, [file], upload)) instanceof InputError)) return true;
  }
  return false;
}

/** Opens files as their format does, except that a numbered file which is empty or cut short spoils only its step. */
export async function openNumbered(format: Format, files: Source[], damaged: Damaged, upload: Upload): Promise<Step[]> {
  const { length } = upload.warnings;
  const whole = await (async () => format.open(files, upload))().catch(asFault);
  const unlisted = new Map([...damaged].filter(([file]) => !upload.wasUsed(file)));
  if (!(whole instanceof InputError) && unlisted.size === 0) return whole;
  // The steps are then those of a list, and not of the numbers.
  if (files.some((file) => upload.wasUsed(file))) {
    if (whole instanceof InputError) throw whole;
    const stray = [...unlisted].filter(([file]) => !upload.wasNamed(file));
    for (const [, { message }] of stray) upload.warn(`Left out: ${message}.`);
    upload.markUsed(stray.map(([file]) => file));
    return whole;
  }
  const runs = new DamagedRuns(format, files, unlisted, await hasRanks(format, files, upload), upload);
  if (!(whole instanceof InputError) && !runs.hasFault) return whole;
  upload.keepWarnings(length);
  if (whole instanceof InputError) {
    await runs.findFaults();
    if (!runs.hasFault && !runs.blame(whole)) throw whole;
  }
  return runs.open().catch((error: unknown) => {
    throw whole instanceof InputError && !(error instanceof DatasetError) ? whole : error;
  });
}
