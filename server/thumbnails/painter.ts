import type { Polynomial } from "../../core/element/bernstein";
import { quantityAt } from "../../core/element/quantity";
import { dimensionOf } from "../../core/element/shapes";
import { ALL_WALLS, patchReader, type PatchField, type PatchSet } from "../../core/patches/patch-set";
import { add, dot, normalise } from "../../core/vector";
import type { Lens } from "../../core/view/camera";
import { DEPTH, POSITION, Raster, VALUE, VERTEX_SIZE, X, Y } from "./raster";
import { basisTable, latticeTriangles } from "./subdivision";

/** The light on a face that is seen edge on. */
const AMBIENT = 0.45;
/** In the raster's pixels, like the next two. The outlines of narrower elements would be only noise. */
const MIN_OUTLINED_WIDTH = 7;
const LINE_RADIUS = 2;
const POINT_RADIUS = 4;

export interface Style {
  /** Into how many parts each side of a curved element is divided. */
  parts: number;
  showEdges: boolean;
  /** The values at the two ends of the palette. */
  range: [number, number];
}

/** A lamp above and to the left of the eye, which gives a face that looks at the eye its full colour. */
function lightFor({ right, up, forward }: Lens): (x: number, y: number, z: number) => number {
  const lamp = normalise(add(add(forward, right, 0.25), up, -0.45));
  const full = dot(lamp, forward);
  return (x, y, z) => {
    const cosine = Math.abs(x * lamp[0] + y * lamp[1] + z * lamp[2]) / (Math.sqrt(x * x + y * y + z * z) || 1);
    return AMBIENT + (1 - AMBIENT) * Math.min(1, cosine / full);
  };
}

function evaluateInto(result: Float64Array, { components, coefficients }: Polynomial, basis: Float64Array): void {
  for (let c = 0; c < components; c++) {
    let sum = 0;
    for (let slot = 0; slot < basis.length; slot++) sum += basis[slot] * coefficients[slot * components + c];
    result[c] = sum;
  }
}

/** Divides patches into straight pieces and draws them. The raster's values run from 0 to 1 over the style's range. */
export class Painter {
  readonly raster: Raster;

  constructor(
    private readonly lens: Lens,
    private readonly style: Style,
  ) {
    this.raster = new Raster(lens.width, lens.height, lightFor(lens));
  }

  paint(set: PatchSet, field: PatchField | null, isShown: (patch: number) => boolean): void {
    const { shape } = set;
    const [min, max] = this.style.range;
    const parts = this.partsFor(set, field);
    const [geometryOf, geometryBasis] = [patchReader(set), basisTable(shape, set.degree, parts)];
    const [valuesOf, fieldBasis] = [field && patchReader(set, field), basisTable(shape, field?.degree ?? 0, parts)];
    const [point, value] = [new Float64Array(3), new Float64Array(field?.components ?? 1).fill(NaN)];
    const vertices = new Float64Array(geometryBasis.length * VERTEX_SIZE);
    const triangles = dimensionOf(shape) === 2 ? latticeTriangles(shape, parts) : null;
    for (let patch = 0; patch < set.count; patch++) {
      if (!isShown(patch)) continue;
      const geometry = geometryOf(patch);
      const values = valuesOf?.(patch);
      for (let n = 0; n < geometryBasis.length; n++) {
        evaluateInto(point, geometry, geometryBasis[n]);
        if (values) evaluateInto(value, values, fieldBasis[n]);
        const quantity = value.length === 1 ? value[0] : quantityAt(value, 0, value.length, null);
        this.project(point, (quantity - min) / (max - min), vertices, n * VERTEX_SIZE);
      }
      if (triangles) this.face(vertices, triangles, set.trueWalls?.[patch] ?? ALL_WALLS, parts);
      else if (shape === "point") this.raster.line(vertices, 0, 0, POINT_RADIUS);
      else this.curve(vertices);
    }
  }

  private partsFor({ shape, degree }: PatchSet, field: PatchField | null): number {
    const isLinear = shape !== "quadrilateral" && degree <= 1 && (field?.degree ?? 0) <= 1;
    return isLinear ? 1 : this.style.parts;
  }

  private face(vertices: Float64Array, triangles: Uint32Array, walls: number, parts: number): void {
    const outlined = this.style.showEdges ? walls : 0;
    for (let at = 0; at < triangles.length; at += 4) {
      this.raster.triangle(
        vertices,
        triangles[at] * VERTEX_SIZE,
        triangles[at + 1] * VERTEX_SIZE,
        triangles[at + 2] * VERTEX_SIZE,
        triangles[at + 3] & outlined,
        MIN_OUTLINED_WIDTH / parts,
      );
    }
  }

  private curve(vertices: Float64Array): void {
    for (let at = VERTEX_SIZE; at < vertices.length; at += VERTEX_SIZE)
      this.raster.line(vertices, at - VERTEX_SIZE, at, LINE_RADIUS);
  }

  /** As `projectPoint`, but it allocates nothing. A point behind the eye becomes NaN, and is not drawn. */
  private project(point: Float64Array, value: number, vertices: Float64Array, at: number): void {
    const { target, right, up, forward, pixel, convergence, width, height } = this.lens;
    for (let axis = 0; axis < 3; axis++)
      point[axis] = vertices[at + POSITION + axis] = (point[axis] - target[axis]) / pixel;
    const depth = dot(point, forward);
    const spread = 1 + depth * pixel * convergence;
    const shrink = spread > 0 ? 1 / spread : NaN;
    vertices[at + X] = width / 2 + dot(point, right) * shrink;
    vertices[at + Y] = height / 2 - dot(point, up) * shrink;
    vertices[at + DEPTH] = depth * shrink;
    vertices[at + VALUE] = value;
  }
}
