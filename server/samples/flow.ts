import { SHAPES } from "../../core/element/shapes";
import { AXES, add, dot, length, mix, normalise, scale, unitVector, type Vec3 } from "../../core/vector";
import { writeCurved, type StraightCell } from "./curved";

const [RADIUS, HALF_BOX] = [0.5, 3];
const [ACROSS, SHELLS] = [3, 4];
const [SPHERE, FAR_FIELD, AIR] = [1, 2, 3];

/** The squares that cover the cube from -1 to 1, turning anticlockwise seen from outside. */
const SQUARES = AXES.flatMap((axis) =>
  [-1, 1].flatMap((side) => {
    const [u, v] = [unitVector((axis + 1) % 3), scale(unitVector((axis + 2) % 3), side)];
    const at = (i: number, j: number) =>
      add(add(scale(unitVector(axis), side), u, (2 * i) / ACROSS - 1), v, (2 * j) / ACROSS - 1);
    return Array.from({ length: ACROSS ** 2 }, (_, n) =>
      SHAPES.quadrilateral.corners.map(([i, j]) => at((n % ACROSS) + i, Math.floor(n / ACROSS) + j)),
    );
  }),
);

const onShell = (square: Vec3[], shell: number): Vec3[] => square.map((corner) => scale(corner, 1 + shell));

/** Takes the innermost of some nested cubes to the sphere, and the outermost to the box. */
function bend(point: Vec3): Vec3 {
  const size = Math.max(...point.map(Math.abs));
  const outwards = (4 ** ((2 * (size - 1)) / SHELLS) - 1) / 15;
  return mix(scale(normalise(point), RADIUS), scale(point, HALF_BOX / size), outwards);
}

/** Potential flow along +x, of speed 1 far away. */
function potentialFlow(point: Vec3): Vec3 {
  const [radial, strength] = [normalise(point), (RADIUS / length(point)) ** 3];
  return add([1 + strength / 2, 0, 0], radial, -1.5 * strength * radial[0]);
}

/** The same, slowed by a made-up wake. */
function velocity(point: Vec3): Vec3 {
  const [x, y, z] = point;
  const wake = Math.exp(-(y * y + z * z) / (0.2 + 0.05 * x * x)) / (1 + Math.exp(1.5 - 6 * x));
  return scale(potentialFlow(point), 1 - 0.85 * wake);
}

/** That of the potential flow, less a made-up loss behind the sphere, without which it would have no drag. */
export function pressureCoefficient(point: Vec3): number {
  const [flow, behind] = [potentialFlow(point), Math.max(0, point[0] / length(point))];
  return 1 - dot(flow, flow) - 1.1 * behind ** 4 * (RADIUS / length(point)) ** 3;
}

export function writeFlow(folder: string): Promise<string[]> {
  const cells = SQUARES.flatMap((square): StraightCell[] => [
    ...Array.from({ length: SHELLS }, (_, shell) => ({
      shape: "hexahedron" as const,
      corners: [...onShell(square, shell), ...onShell(square, shell + 1)],
      reference: AIR,
    })),
    { shape: "quadrilateral", corners: square.toReversed(), reference: SPHERE },
    { shape: "quadrilateral", corners: onShell(square, SHELLS), reference: FAR_FIELD },
  ]);
  return writeCurved(
    {
      stem: "flow",
      cells,
      referenceNames: ["sphere", "far field", "air"],
      bend,
      geometryDegree: 3,
      fieldDegree: 4,
      fields: [
        { name: "Cp", at: (point) => [pressureCoefficient(point)] },
        { name: "velocity", isVector: true, at: velocity },
      ],
    },
    folder,
  );
}
