import { onSide } from "../../core/element/lattice";
import { SHAPES, faceShape, type PatchShape } from "../../core/element/shapes";
import { InputError } from "../../core/input-error";
import { memo } from "../../core/memo";
import { gridInside } from "../common/node-order";
import { GrowableArray } from "../../core/growable-array";
import { GEOMETRIES, verticesAt, type Elements } from "./elements";
import type { MfemMesh } from "./parse";
import { edgesOf, facesOf } from "./spaces";

const innerCount = memo((shape: PatchShape, degree: number) =>
  shape === "point" ? 0 : gridInside(shape, degree).length,
);

/** For a face whose corners are these corners of its first listing: where each of its inner points is in that one. */
const facePermutation = memo((degree: number, corners: number[]): number[] => {
  const shape = faceShape(corners);
  const inside = gridInside(shape, degree);
  const keys = inside.map(String);
  return inside.map(([i, j]) => keys.indexOf(String(onSide(shape, corners, i, j, degree))));
});

/** Edges or faces, numbered as they first appear. Like MFEM, it knows each by its (at most three) lowest vertices. */
class Entities {
  /** How many inner points all of them have together. */
  dofCount = 0;
  private readonly heads: Int32Array;
  /** For each: the next with the same lowest vertex, its two next vertices, its first point, and its four corners. */
  private readonly rows = new GrowableArray(Int32Array);

  constructor(vertexCount: number) {
    this.heads = new Int32Array(vertexCount).fill(-1);
  }

  /** Gives the entity's row. A new one is added when its `dofs` are given, and is -1 otherwise. */
  find(vertices: number[], dofs?: number): number {
    const [a, b, c = -1] = vertices.toSorted((x, y) => x - y);
    const { rows } = this;
    let row = this.heads[a];
    while (row >= 0 && (rows.items[row + 1] !== b || rows.items[row + 2] !== c)) row = rows.items[row];
    if (row >= 0 || dofs === undefined) return row;
    row = rows.length;
    for (const value of [this.heads[a], b, c, this.dofCount]) rows.push(value);
    for (let n = 0; n < 4; n++) rows.push(vertices[n] ?? -1);
    this.heads[a] = row;
    this.dofCount += dofs;
    return row;
  }

  firstDof = (row: number): number => this.rows.items[row + 3];
  cornerOf = (row: number, vertex: number): number => this.rows.items.subarray(row + 4, row + 8).indexOf(vertex);
}

/** The degrees of freedom of a continuous space: those of vertices, then of edges, of faces and inside elements. */
export class ContinuousDofs {
  readonly count: number;
  private readonly edges: Entities;
  private readonly faces: Entities;
  private readonly firstInner: Float64Array;

  constructor(
    private readonly mesh: MfemMesh,
    private readonly degree: number,
  ) {
    const { elements, vertexCount, dimension } = mesh;
    [this.edges, this.faces] = [new Entities(vertexCount), new Entities(vertexCount)];
    this.firstInner = new Float64Array(degree > 1 ? elements.count : 0);
    let inner = 0;
    for (let element = 0; element < this.firstInner.length; element++) {
      const shape = GEOMETRIES[elements.geometries[element]];
      const at = (corners: number[]) => verticesAt(elements, element, corners);
      if (dimension > 1) for (const edge of edgesOf(shape)) this.edges.find(at(edge), degree - 1);
      for (const face of facesOf(shape)) this.faces.find(at(face), innerCount(faceShape(face), degree));
      this.firstInner[element] = inner;
      inner += innerCount(shape, degree);
    }
    this.count = vertexCount + this.edges.dofCount + this.faces.dofCount + inner;
  }

  /** Writes those of an element or a boundary element, in the order of its layout. */
  write(elements: Elements, element: number, target: Uint32Array, at: number): void {
    const { degree, edges, faces, mesh } = this;
    const { starts, items } = elements.vertices;
    for (let n = starts[element]; n < starts[element + 1]; n++) target[at++] = items[n];
    if (degree === 1) return;
    const shape = GEOMETRIES[elements.geometries[element]];
    const isBoundary = elements === mesh.boundary;
    const fail = () => {
      const place = `${isBoundary ? "boundary " : ""}element ${element}`;
      throw new InputError(mesh.name, place, "its edges or faces do not match those of its neighbours");
    };
    for (const edge of mesh.dimension > 1 ? edgesOf(shape) : []) {
      const ends = verticesAt(elements, element, edge);
      const row = edges.find(ends);
      if (row < 0) fail();
      // An edge runs from its lower vertex to its higher.
      const first = mesh.vertexCount + edges.firstDof(row);
      for (let n = 0; n < degree - 1; n++) target[at++] = first + (ends[0] < ends[1] ? n : degree - 2 - n);
    }
    const firstOfFaces = mesh.vertexCount + edges.dofCount;
    const isFace = isBoundary && mesh.dimension === 3;
    for (const face of isFace ? [SHAPES[shape].corners.map((_, n) => n)] : facesOf(shape)) {
      const loop = verticesAt(elements, element, face);
      const row = faces.find(loop);
      const corners = loop.map((vertex) => (row < 0 ? -1 : faces.cornerOf(row, vertex)));
      const fits = corners.every((corner) => corner >= 0 && corner < loop.length);
      const permutation = fits ? facePermutation(degree, corners) : [-1];
      if (permutation.includes(-1)) fail();
      for (const n of permutation) target[at++] = firstOfFaces + faces.firstDof(row) + n;
    }
    const inner = isBoundary ? 0 : innerCount(shape, degree);
    for (let n = 0; n < inner; n++) target[at++] = firstOfFaces + faces.dofCount + this.firstInner[element] + n;
  }
}
