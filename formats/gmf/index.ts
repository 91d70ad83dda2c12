import { InputError } from "../../core/input-error";
import type { Mesh, Step } from "../../core/mesh/model";
import { damagedFile, orFault } from "../common/faults";
import type { Format, Head } from "../format";
import { Faults } from "../io/faults";
import { headOf, type Source } from "../io/source";
import { SharedReads } from "../series/shared-reads";
import { spoiltStep } from "../series/steps";
import { labelOf } from "../upload/names";
import { keepLast, pairFiles, severalMeshes, type Frame } from "../upload/pairing";
import type { Upload } from "../upload/upload";
import { binaryHeaderOf } from "./binary-stream";
import { fieldsOf } from "./fields";
import { isList, readList } from "./lists";
import { readMesh } from "./mesh";
import { openStream, parseGmf } from "./parse";

function isGmf({ name, bytes, text }: Head): boolean {
  if (binaryHeaderOf(bytes)) return true;
  const words = text.replace(/#.*/g, "");
  if (/^\s*(MeshVersionFormatted|Dimension)\s*\d/i.test(words)) return true;
  // Text may come before the header. The name then tells the file from a script or a note that quotes one.
  return /\.(mesh|sol)$/i.test(name) && /\sMeshVersionFormatted\s*\d/i.test(words);
}

/** Told from the first block that says, without reading the rest. */
function kindOf(source: Source): "mesh" | "solution" | "list" {
  if (!isGmf({ name: source.name, ...headOf(source) })) return "list";
  const stream = openStream(source);
  for (let keyword = stream.nextKeyword(); keyword && keyword.name !== "End"; keyword = stream.nextKeyword()) {
    if (keyword.name === "Vertices" || keyword.role === "elements") return "mesh";
    if (/^(D|HO)?SolAt/.test(keyword.name)) return "solution";
  }
  throw new InputError(source.name, null, "it holds no mesh and no solution; it may be truncated");
}

function timeOf(source: Source): number | null {
  const stream = openStream(source);
  const { scanner } = stream;
  const stated = (time: number) => (Number.isFinite(time) ? time : null);
  if (scanner.binary) {
    for (let keyword = stream.nextKeyword(); keyword && keyword.name !== "End"; keyword = stream.nextKeyword()) {
      if (keyword.name === "FloatingPointPrecision") stream.setPrecision(stream.headerInteger());
      if (keyword.name === "Time") return stated(stream.real());
    }
    return null;
  }
  // Searching for the word is far quicker than going through the numbers before it.
  while (scanner.find("Time")) {
    const position = scanner.position;
    scanner.seek(Math.max(0, position - 8));
    const length = position - scanner.position;
    const at = scanner.take(length);
    const startsLine = /[\r\n][ \t]*$/.test(scanner.buffer.toString("latin1", at, at + length));
    if (!scanner.accept("Time") || !scanner.atNumber()) scanner.seek(position + 1);
    else if (startsLine) return stated(scanner.real());
    // Inside a line, the word may be part of a comment or a name. Faults are left for the step's loading to report.
    else return stated(new Faults().attempt(() => parseGmf(source).time) ?? NaN);
  }
  return null;
}

function withSolutions(mesh: Mesh, { mesh: meshFile, solutions }: Frame<Source>): Mesh {
  const [fields, warnings] = [[...mesh.fields], [...mesh.warnings]];
  for (const { file: source, label } of solutions) {
    const file = parseGmf(source);
    const isPlain = label === "" || [true, false].some((numbered) => label === labelOf(meshFile.name, numbered));
    const own = fieldsOf(file, mesh, isPlain ? "solution" : label, (cause, { position }) =>
      file.scanner.fail(`it does not fit ${meshFile.name}: ${cause}`, position),
    );
    if (own.length === 0) file.warnings.push(`${source.name} holds no values.`);
    fields.push(...own);
    warnings.push(...file.warnings);
  }
  const isBezier = mesh.blocks.some((block) => "layout" in block && block.layout.degree > 1 && block.layout.order);
  if (isBezier && fields.some((field) => field.atNodes)) {
    warnings.push(`${meshFile.name} has BezierBasis, so values at its vertices are read as Bézier coefficients too.`);
  }
  return { ...mesh, fields, warnings };
}

/** Computes once for each file, however often a list names it. */
function perFile<Result>(compute: (file: Source) => Result): (file: Source) => Result | InputError {
  const known = new Map<Source, Result | InputError>();
  return (file) => {
    if (!known.has(file))
      known.set(
        file,
        orFault(() => compute(file)),
      );
    return known.get(file) as Result | InputError;
  };
}

type KindOf = (file: Source) => ReturnType<typeof kindOf> | InputError;

/** Lists run side by side: entry n of each gives files of step n, or the fault of one of them. */
function listedFrames(files: Source[], kind: KindOf, upload: Upload): (Frame<Source> | InputError)[] {
  const [meshes, lists] = ["mesh", "list"].map((wanted) => files.filter((file) => kind(file) === wanted));
  const lines = lists.map((list) => readList(list, upload));
  const uneven = lines.findIndex((frames) => frames.length !== lines[0].length);
  if (uneven >= 0) {
    const cause = `it lists ${lines[uneven].length} steps, but ${lists[0].name} lists ${lines[0].length}`;
    throw new InputError(lists[uneven].name, null, cause);
  }
  const unlisted = files.filter((file) => kind(file) !== "mesh" && kind(file) !== "list" && !upload.wasUsed(file));
  for (const file of unlisted) upload.warn(`${file.name} is left out: it is not listed in ${lists[0].name}.`);
  // Fields are named after the first line, so that they keep their names whatever the later files are called.
  const labels: string[] = [];
  return lines[0].map((_, step) => {
    const own: Source[] = [];
    for (const file of new Set(lines.flatMap((frames) => frames[step]))) {
      if (file instanceof InputError) return file;
      const found = kind(file);
      if (found instanceof InputError) return found;
      if (found === "list") return damagedFile(file);
      own.push(file);
    }
    const mesh = own.find((file) => kind(file) === "mesh");
    if (!mesh && meshes.length > 1) throw severalMeshes(meshes.map(({ name }) => name));
    if (!mesh && meshes.length === 0) {
      const fault = unlisted.map(kind).find((found) => found instanceof InputError);
      throw fault ?? new InputError(lists[0].name, null, "it lists solutions; give their mesh too");
    }
    const solutions = own.filter((file) => file !== mesh);
    return {
      mesh: mesh ?? meshes[0],
      solutions: solutions.map((file, n) => ({ file, label: (labels[n] ??= labelOf(file.name, true)) })),
    };
  });
}

function open(files: Source[], upload: Upload): Step[] {
  const [kind, time] = [perFile(kindOf), perFile(timeOf)];
  const ofKind = (wanted: string) => files.filter((file) => kind(file) === wanted);
  const [list] = ofKind("list");
  if (!list) for (const found of files.map(kind)) if (found instanceof InputError) throw found;
  const meshOf = keepLast(readMesh);
  const fits = (mesh: Source, solution: Source) => {
    let misfits = 0;
    fieldsOf(parseGmf(solution), meshOf(mesh), "", () => misfits++);
    return misfits === 0;
  };
  const frames = list
    ? listedFrames(files, kind, upload)
    : pairFiles(ofKind("mesh"), ofKind("solution"), { fits, warn: (warning) => upload.warn(warning) });
  const reads = new SharedReads((list ?? files[0]).name, []);
  let lastMesh: Source | undefined;
  const steps = frames.map((frame): Step => {
    if (frame instanceof InputError) return spoiltStep(null, frame);
    const solutions = frame.solutions.map(({ file }) => file);
    const stated = time(solutions[0] ?? frame.mesh);
    if (stated instanceof InputError) return spoiltStep(null, stated);
    const key = [frame.mesh, ...solutions].map(({ name }) => name).join("\n");
    const read = frame.mesh === lastMesh ? solutions : [(lastMesh = frame.mesh), ...solutions];
    return {
      time: stated,
      load: reads.share(
        key,
        () => read,
        async () => withSolutions(meshOf(frame.mesh), frame),
      ),
    };
  });
  reads.check();
  return steps;
}

export const gmf: Format = {
  name: "GMF",
  files: [".mesh", ".meshb", ".sol", ".solb", ".sols", "vizir.movie"],
  recognises: (head) => isGmf(head) || (/\.(sols|movie)$/i.test(head.name) && isList(head.text)),
  open,
};
