import { LayoutError } from "../../core/element/layout";
import { InputError } from "../../core/input-error";
import type { Mesh, Step } from "../../core/mesh/model";
import type { Format } from "../format";
import { contentOf, folderName, headOf, type Source } from "../io/source";
import { parseNumber } from "../io/text";
import { keepLast, pairFiles, type Frame } from "../upload/pairing";
import type { Upload } from "../upload/upload";
import { fieldOf, type Carrier } from "./fields";
import { readGridFunction } from "./grid-function";
import { MESH_TITLE, parseMesh, scannerOn } from "./parse";
import { addField, carrierOf, emptyPiece, joinRanks } from "./pieces";

/** One file, or those that a parallel run wrote, one for each rank. */
interface Unit {
  name: string;
  files: Source[];
}

const RANK = /\.(\d{5,6})$/;

function kindOf(text: string): "mesh" | "solution" | "quadrature" | "root" | null {
  const start = text.replace(/#.*/g, "").trimStart();
  if (MESH_TITLE.test(start)) return "mesh";
  if (/^(MFEM\s+)?FiniteElementSpace/i.test(start)) return "solution";
  if (/^(Face)?QuadratureSpace/i.test(start)) return "quadrature";
  return /^\{\s*"dsets"/.test(start) ? "root" : null;
}

/** MFEM ends the name of each rank's file with its number, as in mesh.000003. */
function unitsOf(files: Source[], byRank: boolean): Unit[] {
  const units = new Map<string, Unit>();
  for (const file of files) {
    const name = byRank ? file.name.replace(RANK, "") : file.name;
    const unit = units.get(name) ?? { name, files: [] };
    const rank = byRank ? RANK.exec(file.name)?.[1] : undefined;
    if (rank && Number(rank) !== unit.files.length)
      throw new InputError(file.name, null, `the file of rank ${unit.files.length} is missing`);
    unit.files.push(file);
    units.set(name, unit);
  }
  return [...units.values()];
}

const openText = (source: Source) => scannerOn(source.name, contentOf(source));

function load(carriers: Carrier[], { mesh: meshUnit, solutions }: Frame<Unit>): Mesh {
  const pieces = carriers.map(emptyPiece);
  for (const { file: unit, label } of solutions) {
    if (unit.files.length !== carriers.length) {
      throw new InputError(
        unit.name,
        null,
        `it has ${unit.files.length} ranks, but ${meshUnit.name} has ${carriers.length}`,
      );
    }
    unit.files.forEach((source, rank) => {
      const fail = (cause: string) => {
        throw new InputError(source.name, null, cause);
      };
      const values = readGridFunction(openText(source));
      addField(pieces[rank], carriers[rank], values, { field: label || "solution", file: unit.name, fail });
    });
  }
  return joinRanks(pieces, meshUnit.name);
}

function open(files: Source[], upload: Upload): Step[] {
  const heads = new Map(files.map((file) => [file, headOf(file).text]));
  const ofKind = (kind: ReturnType<typeof kindOf>) => files.filter((file) => kindOf(heads.get(file) ?? "") === kind);
  const [meshes, solutions] = [ofKind("mesh"), ofKind("solution")];
  if (meshes.length + solutions.length === 0)
    throw new InputError(files[0].name, null, "it holds no mesh; give the whole folder of the run");
  for (const { name } of ofKind("quadrature"))
    upload.warn(`${name} is left out: values at quadrature points define no field.`);
  // A VisIt collection has a folder for each step, and beside it a file of the same name that states the time.
  const times = new Map(
    ofKind("root").map((file) => {
      const time = parseNumber(/"time"\s*:\s*([^,}\s]+)/.exec(heads.get(file) ?? "")?.[1] ?? "");
      return [file.name.replace(/\.mfem_root$/, ""), Number.isFinite(time) ? time : null];
    }),
  );
  const byRank = meshes.some(({ name }) => /\.0{5,6}$/.test(name));
  const carriersOf = keepLast((unit: Unit) => unit.files.map((file) => carrierOf(parseMesh(openText(file)))));
  const fits = (mesh: Unit, solution: Unit) => {
    try {
      return typeof fieldOf(carriersOf(mesh)[0], readGridFunction(openText(solution.files[0])), "") !== "string";
    } catch (error) {
      if (error instanceof LayoutError) return true;
      throw error;
    }
  };
  const pairing = { fits, warn: (warning: string) => upload.warn(warning) };
  return pairFiles(unitsOf(meshes, byRank), unitsOf(solutions, byRank), pairing).map((frame) => ({
    time: times.get(folderName((frame.solutions[0]?.file ?? frame.mesh).name)) ?? null,
    load: async () => load(carriersOf(frame.mesh), frame),
  }));
}

export const mfem: Format = {
  name: "MFEM",
  files: [".mesh", ".gf"],
  recognises: ({ text }) => kindOf(text) !== null,
  open,
};
