import { closeSync, openSync, writeSync } from "node:fs";

const CODES = {
  Dimension: 3,
  Vertices: 4,
  Triangles: 6,
  Tetrahedra: 8,
  Hexahedra: 10,
  End: 54,
  SolAtVertices: 62,
  HOSolAtTetrahedraP1: 113,
  HOSolAtHexahedraQ1: 122,
  HOSolAtTetrahedraP1NodesPositions: 175,
  HOSolAtHexahedraQ1NodesPositions: 187,
  BoundaryPolygonHeaders: 203,
  BoundaryPolygonVertices: 204,
  InnerPolygonHeaders: 205,
  InnerPolygonVertices: 206,
  PolyhedraHeaders: 207,
  PolyhedraFaces: 208,
};
const ROWS_AT_ONCE = 1 << 14;

/**
 * Writes binary GMF of version 3, or text if the name does not end in b. A block has a `keyword`, a `count` of rows,
 * any more `header` integers, the `reals` and `integers` in a row, and `fill(row, n)`, which writes row n in that order.
 */
export function writeGmf(path, blocks) {
  const file = openSync(path, "w");
  const isText = !path.endsWith("b");
  let position = 0;
  const put = (data) => (position += writeSync(file, data));
  function start(keyword, integers, bodyBytes) {
    if (isText) return put(`${keyword}\n${integers.join(" ")}\n`);
    const head = Buffer.alloc(12 + 4 * integers.length);
    head.writeInt32LE(CODES[keyword]);
    head.writeBigInt64LE(BigInt(keyword === "End" ? 0 : position + head.length + bodyBytes), 4);
    integers.forEach((value, n) => head.writeInt32LE(value, 12 + 4 * n));
    put(head);
  }
  put(isText ? "MeshVersionFormatted 3\n" : Int32Array.of(1, 3));
  start("Dimension", [3], 0);
  for (const { keyword, count, header = [], reals = 0, integers = 0, fill } of blocks) {
    const rowBytes = 8 * reals + 4 * integers;
    start(keyword, [count, ...header], count * rowBytes);
    const row = new Float64Array(reals + integers);
    for (let first = 0; first < count; first += ROWS_AT_ONCE) {
      const rows = Math.min(ROWS_AT_ONCE, count - first);
      const [bytes, lines] = [new DataView(new ArrayBuffer(isText ? 0 : rows * rowBytes)), []];
      for (let n = 0, at = 0; n < rows; n++) {
        fill(row, first + n);
        if (isText) lines.push(row.join(" "));
        for (let c = 0; !isText && c < row.length; at += c++ < reals ? 8 : 4) {
          if (c < reals) bytes.setFloat64(at, row[c], true);
          else bytes.setInt32(at, row[c], true);
        }
      }
      put(isText ? lines.join("\n") + "\n" : bytes);
    }
  }
  start("End", [], 0);
  closeSync(file);
}
