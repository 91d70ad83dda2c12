import { SHAPES, type PatchShape } from "../../core/element/shapes";
import { add, distance, type Vec3 } from "../../core/vector";
import { writeCurved, type StraightCell } from "./curved";

/** What fills the cubes of each slab along the duct. Pyramids lead from square faces to triangles. */
const SLABS = ["hexahedra", "hexahedra", "hexahedra", "prisms", "prisms", "pyramids", "tetrahedra"] as const;
const [ACROSS, HIGH] = [4, 3];
const SHAPE_ORDER: PatchShape[] = ["hexahedron", "prism", "pyramid", "tetrahedron"];

const cell = (shape: PatchShape, corners: Vec3[]): StraightCell => ({
  shape,
  corners,
  reference: SHAPE_ORDER.indexOf(shape) + 1,
});

function fillCube(origin: Vec3, filling: (typeof SLABS)[number]): StraightCell[] {
  const cube = SHAPES.hexahedron.corners.map((corner) => add(origin, corner));
  const pick = (indices: number[]) => indices.map((index) => cube[index]);
  if (filling === "hexahedra") return [cell("hexahedron", cube)];
  if (filling === "prisms") return [cell("prism", pick([0, 1, 2, 4, 5, 6])), cell("prism", pick([0, 2, 3, 4, 6, 7]))];
  const centre = add(origin, [0.5, 0.5, 0.5]);
  return SHAPES.hexahedron.faces.flatMap((face) => {
    const base = pick(face).reverse();
    const facesTetrahedra = base.every(([x]) => x > origin[0]);
    if (filling === "pyramids" && !facesTetrahedra) return [cell("pyramid", [...base, centre])];
    // The diagonal starts at the lowest corner, so that the cubes on both sides of a face agree.
    const sums = base.map(([x, y, z]) => x + y + z);
    const [a, b, c, d] = base.map((_, n) => base[(sums.indexOf(Math.min(...sums)) + n) % 4]);
    return [cell("tetrahedron", [a, b, c, centre]), cell("tetrahedron", [a, c, d, centre])];
  });
}

/** An arch whose section swells and twists along the way. */
function bend([i, j, k]: Vec3): Vec3 {
  const along = i / SLABS.length;
  const [angle, twist, swell] = [
    Math.PI * (0.95 - 0.9 * along),
    0.7 * (along - 0.5),
    1 + 0.2 * Math.sin(Math.PI * along),
  ];
  const [a, b] = [swell * 1.1 * (j / ACROSS - 0.5), swell * 0.9 * (k / HIGH - 0.5)];
  const radius = 1.3 + a * Math.cos(twist) - b * Math.sin(twist);
  return [radius * Math.cos(angle), radius * Math.sin(angle), a * Math.sin(twist) + b * Math.cos(twist)];
}

const SOURCES: Vec3[] = [
  [-0.9, 0.9, 0],
  [0.9, 0.9, 0.1],
];

/** Two ripples that interfere. The softened distance keeps them smooth at their sources. */
export const waveField = (point: Vec3): number =>
  SOURCES.reduce((sum, source) => {
    const reach = Math.hypot(distance(point, source), 0.15);
    return sum + Math.cos(9 * reach) / (1 + reach);
  }, 0);

export function writeHybrid(folder: string): Promise<string[]> {
  const cells = SLABS.flatMap((filling, i) =>
    Array.from({ length: ACROSS * HIGH }, (_, n) => fillCube([i, n % ACROSS, Math.floor(n / ACROSS)], filling)).flat(),
  );
  return writeCurved(
    {
      stem: "arch",
      cells,
      referenceNames: ["hexahedra", "prisms", "pyramids", "tetrahedra"],
      bend,
      geometryDegree: 2,
      fieldDegree: 4,
      fields: [{ name: "pressure", at: (point) => [waveField(point)] }],
    },
    folder,
  );
}
