import { InputError } from "../../../core/input-error";
import type { Step } from "../../../core/mesh/model";
import { sameNumbers } from "../common/same-geometry";
import { listed } from "../../../core/wording";
import type { Format } from "../format";
import type { Source } from "../io/source";
import { runsOf } from "../upload/names";
import { severalMeshes } from "../upload/pairing";
import type { Upload } from "../upload/upload";
import { assemble } from "./assemble";
import { Collections, isLegacy, isReadable, typeOf, xmlTypeOf, type Moment } from "./collections";
import type { Grid } from "./grid";
import { legacyTime, readLegacy } from "./legacy";
import { parseXml } from "./xml";
import { readPieces, xmlTime } from "./xml-pieces";

const gridsOf = async (source: Source): Promise<Grid[]> =>
  typeOf(source) === "legacy" ? [readLegacy(source)] : readPieces(parseXml(source));

const timeOf = async (source: Source): Promise<number | null> =>
  typeOf(source) === "legacy" ? legacyTime(source) : xmlTime(parseXml(source));

const sameCells = (a: Grid, b: Grid): boolean =>
  sameNumbers(a.points, b.points) && sameNumbers(a.types, b.types) && sameNumbers(a.cells.items, b.cells.items);

/** FEniCS and others write each field with its own copy of the mesh. */
function addFields(grid: Grid, copy: Grid): void {
  for (const kind of ["pointData", "cellData"] as const) {
    const isNew = ({ name, values }: Grid[typeof kind][number]) =>
      !grid[kind].some((own) => own.name === name && sameNumbers(own.values, values));
    grid[kind].push(...copy[kind].filter(isNew));
  }
  grid.warnings.push(...copy.warnings);
}

/** `moments` has one entry for each independent file or series, all of which must be on one mesh. */
async function load(moments: Moment[], names: string[]) {
  const grids: Grid[] = [];
  for (const [index, { pieces }] of moments.entries()) {
    for (const source of pieces) {
      const earlier = [...grids];
      for (const grid of await gridsOf(source)) {
        const original = earlier.find((other) => sameCells(other, grid));
        if (original) addFields(original, grid);
        else if (index > 0) throw severalMeshes(names);
        else grids.push(grid);
      }
    }
  }
  return assemble(grids, moments[0].pieces.length === 1 ? moments[0].pieces[0].name : names[0]);
}

async function open(all: Source[], upload: Upload): Promise<Step[]> {
  const structured = all.some(isReadable) ? all.filter((file) => !isReadable(file) && !upload.wasNamed(file)) : [];
  if (structured.length > 0)
    upload.warn(`Left out, as structured data is not read: ${listed(structured.map(({ name }) => name))}.`);
  const files = all.filter((file) => !structured.includes(file));
  const collections = new Collections(upload);
  const moments = new Map(files.map((file) => [file, collections.momentsOf(file)]));
  let roots = files.filter((file) => !upload.wasUsed(file));
  // A collection says what the series is; files beside it that it does not list are from another run.
  const chosen = roots.filter((file) => typeOf(file) === "Collection" || upload.wasNamed(file));
  if (chosen.length > 0 && chosen.length < roots.length) {
    const others = roots.filter((file) => !chosen.includes(file)).map(({ name }) => name);
    upload.warn(`Left out, as ${chosen[0].name} does not list them: ${listed(others)}.`);
    roots = chosen;
  }
  const runs = runsOf(roots);
  const names = runs.map((run) => run[0].file.name);
  const series = runs.map((run) => run.flatMap(({ file }) => moments.get(file) ?? []));
  const longest = series.reduce((best, own) => (own.length > best.length ? own : best));
  const uneven = series.findIndex((own) => own.length > 1 && own.length !== longest.length);
  if (uneven >= 0) {
    const other = names[series.indexOf(longest)];
    throw new InputError(
      names[uneven],
      null,
      `its series has ${series[uneven].length} steps, but that of ${other} has ${longest.length}`,
    );
  }
  const steps: Step[] = [];
  for (const [index, { time, pieces }] of longest.entries()) {
    const now = series.map((own) => own[index] ?? own[0]);
    steps.push({ time: time ?? (await timeOf(pieces[0])), load: () => load(now, names) });
  }
  return steps;
}

export const vtk: Format = {
  name: "VTK",
  files: [".vtu", ".vtp", ".pvtu", ".pvtp", ".vtm", ".pvd", ".vtk"],
  recognises: ({ text }) => isLegacy(text) || xmlTypeOf(text) !== undefined,
  open,
};
