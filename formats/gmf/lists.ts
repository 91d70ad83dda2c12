import { InputError } from "../../core/input-error";
import { lineFinder } from "../common/line-finder";
import { Scanner } from "../io/scanner";
import type { Source } from "../io/source";
import { labelOf } from "../upload/names";
import { missingFile, type Upload } from "../upload/upload";

const MAX_STEPS = 50_000;
const GMF_PATH = /\.(sol|mesh)b?(\.gz)?"?$/i;
const MESH_PATH = /\.meshb?(\.gz)?$/i;
/** Paths may hold spaces, so a line is split after extensions. A movie also names the image of each frame. */
const PATHS = /[^\s"].{0,1000}?\.((sol|mesh)b?(\.gz)?|jpe?g|png|ppm|bmp|tiff?)(?="?(\s|$))/gi;

/** ViZiR's lists have no header: they are paths of GMF files. */
export function isList(text: string): boolean {
  const first = text.split(/[\r\n]+/).find((line) => line.trim() !== "" && !line.trim().startsWith("#")) ?? "";
  return GMF_PATH.test(first.trim()) || GMF_PATH.test(first.trim().split(/\s+/)[0]);
}

interface Entry {
  files: (Source | InputError)[];
  hasMesh: boolean;
  /** The names of its solutions, without their numbers. */
  labels: Set<string>;
}

/** A line is usually a step, but a step may run over lines, and a line may hold several. */
function continues({ hasMesh, labels }: Entry, label: string | null, startsLine: boolean): boolean {
  if (label === null) return !hasMesh && !startsLine;
  return startsLine ? hasMesh && labels.size === 0 : hasMesh || !labels.has(label);
}

/** The files of each step of a .sols list (one solution) or of a vizir.movie (a mesh, then a solution), or their faults. */
export function readList(source: Source, upload: Upload): Entry["files"][] {
  const scanner = Scanner.open(source, { comment: "#" });
  const lineOf = lineFinder(scanner.bytes);
  const entries: Entry[] = [];
  while (scanner.peek() >= 0) {
    const start = scanner.position;
    const paths = scanner.line().match(PATHS) ?? scanner.fail("expected the path of a .mesh or .sol file", start);
    for (const [n, path] of paths.filter((path) => GMF_PATH.test(path)).entries()) {
      const label = MESH_PATH.test(path) ? null : labelOf(path.replace(/\.gz$/i, ""), true);
      let entry = entries.at(-1);
      if (!entry || !continues(entry, label, n === 0)) {
        entries.push((entry = { files: [], hasMesh: false, labels: new Set() }));
      }
      const file = upload.find(source, path);
      if (file) upload.markUsed([file]);
      entry.files.push(file ?? missingFile(source, path, lineOf(start)));
      if (label === null) entry.hasMesh = true;
      else entry.labels.add(label);
    }
    if (entries.length > MAX_STEPS) throw new InputError(source.name, null, `it lists over ${MAX_STEPS} steps`);
  }
  if (entries.length === 0) throw new InputError(source.name, null, "it lists no .mesh or .sol file");
  return entries.map(({ files }) => files);
}
