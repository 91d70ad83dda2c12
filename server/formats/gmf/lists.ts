import { InputError } from "../../../core/input-error";
import { Scanner } from "../io/scanner";
import type { Source } from "../io/source";
import type { Upload } from "../upload/upload";

const MAX_LINES = 50_000;
const GMF_PATH = /\.(sol|mesh)b?(\.gz)?"?$/i;

/** ViZiR's lists have no header: they are lines of paths of GMF files. */
export function isList(text: string): boolean {
  const first = text.split(/[\r\n]+/).find((line) => line.trim() !== "" && !line.trim().startsWith("#")) ?? "";
  const words = first.trim().split(/\s+/);
  return /\.solb?(\.gz)?"?$/i.test(first.trim()) || (words.length <= 3 && GMF_PATH.test(words[0]));
}

/** The files on each line of a .sols list (one solution) or of a vizir.movie (a mesh, then a solution). */
export function readList(source: Source, upload: Upload): Source[][] {
  const scanner = Scanner.open(source, { comment: "#" });
  const frames: Source[][] = [];
  while (scanner.peek() >= 0) {
    const start = scanner.position;
    // Paths may hold spaces, so a line is split after extensions. Whatever follows the last one names an image.
    const paths = scanner.line().match(/[^\s"].{0,1000}?\.(sol|mesh)b?(\.gz)?(?="?(\s|$))/gi);
    if (!paths) return scanner.fail("expected the path of a .mesh or .sol file", start);
    frames.push(paths.map((path) => upload.follow(source, path, () => scanner.place(start))));
    if (frames.length > MAX_LINES) throw new InputError(source.name, null, `it lists over ${MAX_LINES} steps`);
  }
  return frames;
}
