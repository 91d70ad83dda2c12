/** A vertex is x and y in pixels, a depth that is linear on the screen, a value, and its three coordinates in space. */
export const VERTEX_SIZE = 7;
export const [X, Y, DEPTH, VALUE, POSITION] = [0, 1, 2, 3, 4];

/** Each of the two faces at an edge draws half of it, in pixels. */
const HALF_EDGE = 0.6;
/** The share of the light that an edge keeps. */
const EDGE_LIGHT = 0.6;

/** A z-buffer that keeps, for each pixel, the value and the light of the nearest thing. */
export class Raster {
  readonly depths: Float32Array;
  readonly values: Float32Array;
  readonly lights: Float32Array;

  constructor(
    readonly width: number,
    readonly height: number,
    /** How bright a face with this normal is. The normal has any length and either sign. */
    private readonly lightOf: (x: number, y: number, z: number) => number,
  ) {
    this.depths = new Float32Array(width * height).fill(Infinity);
    this.values = new Float32Array(width * height);
    this.lights = new Float32Array(width * height);
  }

  /**
   * `a`, `b` and `c` are offsets in `vertices`. Bits 0, 1 and 2 of `edges` outline the sides ab, bc and ca, each only
   * if the triangle is at least `minHeight` pixels high above it.
   */
  triangle(vertices: Float64Array, a: number, b: number, c: number, edges: number, minHeight: number): void {
    const { width, height, depths, values, lights } = this;
    const ax = vertices[a + X];
    const ay = vertices[a + Y];
    const bx = vertices[b + X];
    const by = vertices[b + Y];
    const cx = vertices[c + X];
    const cy = vertices[c + Y];
    const left = Math.max(0, Math.ceil(Math.min(ax, bx, cx) - 0.5));
    const right = Math.min(width - 1, Math.floor(Math.max(ax, bx, cx) - 0.5));
    const top = Math.max(0, Math.ceil(Math.min(ay, by, cy) - 0.5));
    const bottom = Math.min(height - 1, Math.floor(Math.max(ay, by, cy) - 0.5));
    const area = (bx - ax) * (cy - ay) - (by - ay) * (cx - ax);
    if (!(left <= right && top <= bottom && area !== 0)) return;

    const light = this.lightOn(vertices, a + POSITION, b + POSITION, c + POSITION);
    const nearAb = edges & 1 ? edgeWeight(area, bx - ax, by - ay, minHeight) : -1;
    const nearBc = edges & 2 ? edgeWeight(area, cx - bx, cy - by, minHeight) : -1;
    const nearCa = edges & 4 ? edgeWeight(area, ax - cx, ay - cy, minHeight) : -1;
    // The barycentric weights change by these from one pixel to the next in a row.
    const stepB = (cy - ay) / area;
    const stepC = (ay - by) / area;
    const stepA = -stepB - stepC;
    for (let y = top; y <= bottom; y++) {
      const startB = ((0.5 - ax) * (cy - ay) - (y + 0.5 - ay) * (cx - ax)) / area;
      const startC = ((y + 0.5 - ay) * (bx - ax) - (0.5 - ax) * (by - ay)) / area;
      const startA = 1 - startB - startC;
      // Only the row's span is walked, or a long, slanted sliver would cost its whole box.
      const first = Math.max(left, entry(startA, stepA), entry(startB, stepB), entry(startC, stepC));
      const last = Math.min(right, -entry(startA, -stepA), -entry(startB, -stepB), -entry(startC, -stepC));
      for (let x = first; x <= last; x++) {
        const weightB = startB + x * stepB;
        const weightC = startC + x * stepC;
        const weightA = 1 - weightB - weightC;
        const depth = weightA * vertices[a + DEPTH] + weightB * vertices[b + DEPTH] + weightC * vertices[c + DEPTH];
        const pixel = y * width + x;
        if (!(depth < depths[pixel])) continue;
        depths[pixel] = depth;
        values[pixel] = weightA * vertices[a + VALUE] + weightB * vertices[b + VALUE] + weightC * vertices[c + VALUE];
        lights[pixel] = weightC < nearAb || weightA < nearBc || weightB < nearCa ? EDGE_LIGHT * light : light;
      }
    }
  }

  /** A row of round dots, and so a single dot when `a` is `b`. */
  line(vertices: Float64Array, a: number, b: number, radius: number): void {
    const { width, height, depths, values, lights } = this;
    const length = Math.hypot(vertices[b + X] - vertices[a + X], vertices[b + Y] - vertices[a + Y]);
    const steps = Math.min(Math.ceil(length), width + height);
    for (let step = 0; step <= steps; step++) {
      const at = (slot: number) =>
        vertices[a + slot] + (step / (steps || 1)) * (vertices[b + slot] - vertices[a + slot]);
      const [centreX, centreY, depth, value] = [at(X) - 0.5, at(Y) - 0.5, at(DEPTH), at(VALUE)];
      for (let y = Math.max(0, Math.ceil(centreY - radius)); y < height && y <= centreY + radius; y++) {
        const reach = Math.sqrt(radius ** 2 - (y - centreY) ** 2);
        for (let x = Math.max(0, Math.ceil(centreX - reach)); x < width && x <= centreX + reach; x++) {
          const pixel = y * width + x;
          if (!(depth < depths[pixel])) continue;
          depths[pixel] = depth;
          values[pixel] = value;
          lights[pixel] = Number.isNaN(value) ? EDGE_LIGHT : 1;
        }
      }
    }
  }

  private lightOn(xyz: Float64Array, a: number, b: number, c: number): number {
    const ux = xyz[b] - xyz[a];
    const uy = xyz[b + 1] - xyz[a + 1];
    const uz = xyz[b + 2] - xyz[a + 2];
    const vx = xyz[c] - xyz[a];
    const vy = xyz[c + 1] - xyz[a + 1];
    const vz = xyz[c + 2] - xyz[a + 2];
    return this.lightOf(uy * vz - uz * vy, uz * vx - ux * vz, ux * vy - uy * vx);
  }
}

/** Below this weight of the opposite corner, a pixel is on the side (dx, dy). */
function edgeWeight(area: number, dx: number, dy: number, minHeight: number): number {
  const height = Math.abs(area) / Math.hypot(dx, dy);
  return height >= minHeight ? HALF_EDGE / height : -1;
}

/** The least whole x from which `start + x * step` is not negative. The slack closes cracks between triangles. */
function entry(start: number, step: number): number {
  const slack = 1e-9;
  if (step > 0) return Math.ceil(-(start + slack) / step);
  return step < 0 || start >= -slack ? -Infinity : Infinity;
}
