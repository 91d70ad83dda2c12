import { SHAPES } from "../../core/element/shapes";
import { GrowableArray } from "../../core/growable-array";
import { indexTags, type TagIndex } from "../common/tag-index";
import type { Scanner } from "../io/scanner";
import { GEOMETRIES, readIndices, verticesAt, type Elements } from "./elements";

/** The vertices that refinement made, each on the segment between two others. */
export class VertexParents {
  /** The row of a vertex, or -1 for one of the coarse mesh. */
  readonly rowOf: TagIndex;
  /** For each row, how far the vertex is from its lower parent to its higher. */
  readonly fractions: Float64Array;
  /** For each row: the vertex, its lower parent and its higher. */
  private readonly rows: Uint32Array;
  private readonly position: number;

  /** Reads the section if it comes next. Only "MFEM NC mesh v1.1" states fractions. */
  constructor(
    private readonly scanner: Scanner,
    hasFractions: boolean,
  ) {
    const count = scanner.accept("vertex_parents") ? scanner.integer() : 0;
    this.position = scanner.position;
    scanner.expectRoom(count, 6, "vertices with parents");
    const rows = new GrowableArray(Uint32Array, 3 * count);
    this.fractions = new Float64Array(count);
    for (let row = 0; row < count; row++) {
      readIndices(scanner, 3, rows);
      rows.items.subarray(3 * row + 1, 3 * row + 3).sort();
      this.fractions[row] = hasFractions ? scanner.real() : 0.5;
    }
    this.rows = rows.finish();
    this.rowOf = indexTags([{ count, numbers: this.fractions.map((_, row) => this.rows[3 * row]) }]);
  }

  parentsAt(row: number): [number, number] {
    return [this.rows[3 * row + 1], this.rows[3 * row + 2]];
  }

  /** A vertex hangs when its parents are still the ends of an edge. A face cannot split without its edges. */
  refuseHanging(elements: Elements): void {
    const { rows, fractions } = this;
    if (fractions.length === 0) return;
    const compare = (row: number, low: number, high: number) => rows[3 * row + 1] - low || rows[3 * row + 2] - high;
    const order = new Uint32Array(fractions.length)
      .map((_, row) => row)
      .sort((a, b) => compare(a, ...this.parentsAt(b)));
    for (let element = 0; element < elements.count; element++) {
      for (const edge of SHAPES[GEOMETRIES[elements.geometries[element]]].edges) {
        const [a, b] = verticesAt(elements, element, edge);
        for (let start = 0, end = order.length; start < end;) {
          const middle = (start + end) >>> 1;
          const side = compare(order[middle], Math.min(a, b), Math.max(a, b));
          if (side < 0) start = middle + 1;
          else if (side > 0) end = middle;
          else {
            const cause = `vertex ${rows[3 * order[middle]]} hangs on the edge from ${a} to ${b}`;
            const advice = "save it with MFEM's ParaViewDataCollection";
            this.scanner.fail(`${cause}, and meshes with hanging nodes are not read; ${advice}`, this.position);
          }
        }
      }
    }
  }
}
