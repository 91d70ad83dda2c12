import { InputError } from "../../core/input-error";
import type { Mesh, Step } from "../../core/mesh/model";
import { counted } from "../../core/wording";
import { reuseGeometry } from "../common/same-geometry";
import type { Format, Head } from "../format";
import type { Scanner } from "../io/scanner";
import { bytesUpTo, type Source } from "../io/source";
import { labelOf, runsOf } from "../upload/names";
import { severalMeshes } from "../upload/pairing";
import type { Upload } from "../upload/upload";
import { DATA_COMMAND, indexStream, type Piece, type Stream } from "./glvis-index";
import { interleaved, readGridFunctions, readValues, type GridFunction } from "./grid-function";
import { parseMesh, scannerOn } from "./parse";
import { addField, carrierOf, emptyPiece, joinRanks } from "./pieces";

/** In a stream, values run up to the next command. */
const ANY_WORD = /^[a-z]/i;

function recognises({ text }: Head): boolean {
  const [, command = "", next] = /^\s*(?:parallel\s+\d+\s+\d+\s+)?(\w+)\s+(\w+)/i.exec(text.replace(/#.*/g, "")) ?? [];
  return DATA_COMMAND.test(command) && /^(MFEM|patches)$/i.test(next);
}

/** The oldest commands give bare values at the vertices, one component after another. */
const hasBareValues = (command: string): boolean => /^v?fem\dd_data/.test(command);

function readFunctions(scanner: Scanner, command: string, label: string): [string, GridFunction][] {
  if (hasBareValues(command)) {
    const components = command.startsWith("v") ? Number(command[4]) : 1;
    const values = readValues(scanner, ANY_WORD);
    if (values.length % components !== 0)
      scanner.fail(`there are ${values.length} values for ${components} components`);
    return [[label, { collection: "Linear", components, values: interleaved(values, components) }]];
  }
  if (scanner.peek() < 0) scanner.truncated();
  const isComplex = scanner.accept("ComplexGridFunction") || scanner.accept("ParComplexGridFunction");
  const names = isComplex ? [`${label} (real)`, `${label} (imaginary)`] : [label];
  return readGridFunctions(scanner, names.length, ANY_WORD).map((values, n) => [names[n], values]);
}

function readPiece({ name, bytes, command, start, end }: Piece, label: string): Mesh {
  const scanner = scannerOn(name, bytesUpTo(bytes, end));
  scanner.seek(start);
  if (command === "raw_scalar_2d")
    scanner.fail("raw_scalar_2d is not read; send a mesh and a grid function as a solution");
  const carrier = carrierOf(parseMesh(scanner, { end: ANY_WORD, numbersFollow: hasBareValues(command) }));
  // A rank's own file format goes on with what it shares with the others.
  if (scanner.accept("mfem_serial_mesh_end")) scanner.find("mfem_mesh_end");
  scanner.accept("mfem_mesh_end");
  const piece = emptyPiece(carrier);
  if (command === "quadrature")
    piece.warnings.push(`${name}: values at quadrature points define no field, and are left out.`);
  if (command === "quadrature" || command === "mesh") return piece;
  for (const [field, values] of readFunctions(scanner, command, label)) {
    addField(piece, carrier, values, { field, file: `The solution in ${name}`, fail: (cause) => scanner.fail(cause) });
  }
  return piece;
}

/** The pieces of each step. Ranks may be in one file or in one each: the nth piece of every rank belongs to one step. */
function stepsOf(streams: Stream[], upload: Upload): Piece[][] {
  const steps: Piece[][] = [];
  /** By the size of the run: its steps, and how many each rank has sent. */
  const runs = new Map<number, { steps: Piece[][]; sent: Map<number, number> }>();
  for (const piece of streams.flatMap(({ pieces }) => pieces)) {
    const run = runs.get(piece.ranks) ?? { steps: [] as Piece[][], sent: new Map<number, number>() };
    runs.set(piece.ranks, run);
    const step = run.sent.get(piece.rank) ?? 0;
    run.sent.set(piece.rank, step + 1);
    if (step === run.steps.length) steps.push((run.steps[step] = []));
    run.steps[step].push(piece);
  }
  const whole = steps.filter((pieces) => pieces.sort((a, b) => a.rank - b.rank).length === pieces[0].ranks);
  const broken = steps.find((pieces) => pieces.length < pieces[0].ranks);
  if (broken) {
    const gap = broken.findIndex(({ rank }, n) => rank !== n);
    const cause = `rank ${gap < 0 ? broken.length : gap} of ${broken[0].ranks} is missing`;
    if (whole.length === 0) throw new InputError(broken[0].name, null, `${cause}; give the streams of all ranks`);
    upload.warn(`${broken[0].name}: ${counted(steps.length - whole.length, "step")} left out, as ${cause}.`);
  }
  if (whole.length === 0) throw new InputError(streams[0].name, null, "it holds no mesh; it may be truncated");
  return whole;
}

/** Files that differ by numbers make one series. Several series are fields of one mesh, and advance together. */
function open(files: Source[], upload: Upload): Step[] {
  const series = runsOf(files).map((run) => {
    const streams = run.map(({ file }) => indexStream(file));
    const { name } = streams[0];
    const own = labelOf(name, run.length > 1);
    const label = streams[0].title || (own === "" || own.startsWith("glvis-saved") ? "solution" : own);
    return { name, label, steps: stepsOf(streams, upload) };
  });
  const count = series.reduce((most, { steps }) => Math.max(most, steps.length), 0);
  return Array.from({ length: count }, (_, step) => ({
    time: null,
    async load() {
      const [first, ...others] = series.flatMap(({ label, steps }) => {
        const pieces = steps[steps.length === 1 ? 0 : step] as Piece[] | undefined;
        return pieces
          ? [
              joinRanks(
                pieces.map((piece) => readPiece(piece, label)),
                pieces[0].name,
              ),
            ]
          : [];
      });
      if (others.some((mesh) => reuseGeometry(mesh, first).blocks !== first.blocks)) {
        throw severalMeshes(series.map(({ name }) => name));
      }
      const all = [first, ...others];
      return {
        ...first,
        fields: all.flatMap(({ fields }) => fields),
        warnings: all.flatMap(({ warnings }) => warnings),
      };
    },
  }));
}

export const glvis: Format = { name: "GLVis", files: [".saved"], recognises, open };
