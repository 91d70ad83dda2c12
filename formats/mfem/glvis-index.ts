import type { Scanner } from "../io/scanner";
import { contentOf, type Bytes, type Source } from "../io/source";
import { QUOTE, scannerOn } from "./parse";

/** The commands that a mesh follows. */
export const DATA_COMMAND = /^(solution|mesh|quadrature|v?fem[23]d(_gf)?_data(_keys)?|raw_scalar_2d)$/i;
/** How many texts follow a command. The first character of each also ends it. */
// prettier-ignore
const TEXTS = new Map(Object.entries({
  window_title: 1, plot_caption: 1, axis_labels: 3, axis_numberformat: 1, colorbar_numberformat: 1,
}));
const ONE_WORD = new Set(["keys", "screenshot", "palette_file", "palette_name", "autoscale"]);
const MAX_PIECES = 200_000;

/** What one rank sent for one step: a mesh, and perhaps values on it. */
export interface Piece {
  name: string;
  bytes: Bytes;
  /** In lower case. */
  command: string;
  start: number;
  end: number;
  ranks: number;
  rank: number;
}

export interface Stream {
  name: string;
  pieces: Piece[];
  /** The first title of its window. */
  title?: string;
}

function readRank(scanner: Scanner): Pick<Piece, "ranks" | "rank"> {
  const [ranks, rank] = [scanner.integer(), scanner.integer()];
  if (ranks > MAX_PIECES) scanner.fail(`a run may have at most ${MAX_PIECES} ranks, not ${ranks}`);
  return rank >= 0 && rank < ranks ? { ranks, rank } : scanner.fail(`${rank} is not a rank of ${ranks}`);
}

/** Finds where the meshes are and reads none, so that each step can be loaded by itself. */
export function indexStream(source: Source): Stream {
  const { name } = source;
  const bytes = contentOf(source);
  const scanner = scannerOn(name, bytes);
  const stream: Stream = { name, pieces: [] };
  let sender = { ranks: 1, rank: 0 };
  for (let first = scanner.peek(); first >= 0; first = scanner.peek()) {
    const position = scanner.position;
    if (first === QUOTE) scanner.delimited({ escapes: true });
    else if (scanner.atNumber()) scanner.skipNumber();
    if (scanner.position > position) continue;
    const command = scanner.word().toLowerCase();
    // The title of a mesh holds the word "mesh".
    if (command === "mfem") scanner.skipLine();
    else if (command === "parallel") sender = readRank(scanner);
    else if (ONE_WORD.has(command) && !scanner.atLineEnd()) scanner.skipWord();
    else if (DATA_COMMAND.test(command) && !scanner.atNumber()) {
      const previous = stream.pieces.at(-1);
      if (previous) previous.end = position;
      const piece = { name, bytes, command, start: scanner.position, end: bytes.size, ...sender };
      if (stream.pieces.push(piece) > MAX_PIECES) scanner.fail(`it holds over ${MAX_PIECES} meshes`);
      sender = { ranks: 1, rank: 0 };
    }
    // GLVis reads a text that is never closed to the end of the stream. Here it ends with its line.
    for (let n = TEXTS.get(command) ?? 0; n > 0 && !scanner.atLineEnd(); n--) {
      const text = scanner.delimited({ withinLine: true });
      if (command === "window_title") stream.title ??= text.trim();
    }
  }
  return stream;
}
