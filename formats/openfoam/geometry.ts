import type { Lists } from "../../core/mesh/model";
import { add, cross, dot, length, normalise, pointAt, scale, subtract, type Vec3 } from "../../core/vector";

export interface CellMesh {
  points: Float64Array;
  /** Each turns anticlockwise seen from outside its owner. */
  faces: Lists;
  owner: Uint32Array;
  /** The faces of each cell. */
  cells: Lists;
}

export interface FaceGeometry {
  centre: Vec3;
  /** Of unit length, out of the face's owner. */
  normal: Vec3;
  area: number;
}

function meanOf(points: Vec3[], weights = points.map(() => 1)): Vec3 {
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  if (!(total > 0)) return points.length > 0 ? meanOf(points) : [0, 0, 0];
  return points.reduce((sum, point, n) => add(sum, point, weights[n] / total), [0, 0, 0]);
}

/** As in OpenFOAM, a face is a fan of triangles around the mean of its points. */
function faceGeometry({ points, faces }: CellMesh, face: number): FaceGeometry {
  const loop = Array.from(faces.items.subarray(faces.starts[face], faces.starts[face + 1]), (n) => pointAt(points, n));
  const hub = meanOf(loop);
  const next = (n: number) => loop[(n + 1) % loop.length];
  const areas = loop.map((point, n) => scale(cross(subtract(point, hub), subtract(next(n), hub)), 0.5));
  const total = areas.reduce((sum, area) => add(sum, area));
  const normal = normalise(total);
  const centres = loop.map((point, n) => scale(add(add(point, next(n)), hub), 1 / 3));
  const weights = areas.map((area) => dot(area, normal));
  return { centre: meanOf(centres, weights), normal, area: length(total) };
}

/** A cell is a pyramid on each face, with its apex at the mean of the faces' centres. */
function cellCentre(mesh: CellMesh, cell: number): Vec3 {
  const own = [...mesh.cells.items.subarray(mesh.cells.starts[cell], mesh.cells.starts[cell + 1])];
  const faces = own.map((face) => faceGeometry(mesh, face));
  const apex = meanOf(faces.map(({ centre }) => centre));
  const volumes = faces.map(
    ({ centre, normal, area }, n) => (mesh.owner[own[n]] === cell ? area : -area) * dot(normal, subtract(centre, apex)),
  );
  const centroids = faces.map(({ centre }) => add(scale(centre, 0.75), apex, 0.25));
  return meanOf(centroids, volumes);
}

/** What conditions need to know of the faces of a patch. Each part is worked out on first use, for all fields and times. */
export class PatchGeometry {
  private knownNormals?: Float64Array;
  private knownDistances?: Float64Array;

  constructor(
    private readonly mesh: CellMesh,
    private readonly start: number,
    readonly count: number,
  ) {}

  face(n: number): FaceGeometry {
    return faceGeometry(this.mesh, this.start + n);
  }

  normal(n: number): Vec3 {
    if (!this.knownNormals) {
      this.knownNormals = new Float64Array(3 * this.count);
      for (let face = 0; face < this.count; face++) this.knownNormals.set(this.face(face).normal, 3 * face);
    }
    return pointAt(this.knownNormals, n);
  }

  /** From the centre of the face's cell to the face, along its normal. */
  distance(n: number): number {
    this.knownDistances ??= new Float64Array(this.count).map((_, face) => {
      const { centre, normal } = this.face(face);
      return dot(normal, subtract(centre, centreOf(this.mesh, this.mesh.owner[this.start + face])));
    });
    return this.knownDistances[n];
  }
}

const CELL_CENTRES = new WeakMap<CellMesh, Map<number, Vec3>>();
/** A cell with more faces is remembered, or each of them would cost a pass over all the others. */
const FEW_FACES = 6;

function centreOf(mesh: CellMesh, cell: number): Vec3 {
  if (mesh.cells.starts[cell + 1] - mesh.cells.starts[cell] <= FEW_FACES) return cellCentre(mesh, cell);
  const centres = CELL_CENTRES.get(mesh) ?? new Map<number, Vec3>();
  const centre = centres.get(cell) ?? cellCentre(mesh, cell);
  CELL_CENTRES.set(mesh, centres.set(cell, centre));
  return centre;
}
