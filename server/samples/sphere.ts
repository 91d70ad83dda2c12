import { add, cross, distance, dot, mix, normalise, type Vec3 } from "../../core/vector";
import { writeCurved, type StraightCell } from "./curved";

/** The twenty faces, turning anticlockwise seen from outside. */
function icosahedron(): Vec3[][] {
  const golden = (1 + Math.sqrt(5)) / 2;
  const corners = [-1, 1].flatMap((a) =>
    [-golden, golden].flatMap((b): Vec3[] => [
      [0, a, b],
      [a, b, 0],
      [b, 0, a],
    ]),
  );
  const later = (corner: Vec3) => corners.slice(corners.indexOf(corner) + 1).filter((c) => distance(c, corner) < 2.1);
  return corners
    .flatMap((a) =>
      later(a).flatMap((b) =>
        later(b)
          .filter((c) => later(a).includes(c))
          .map((c) => [a, b, c]),
      ),
    )
    .map(([a, b, c]) => (dot(a, cross(b, c)) > 0 ? [a, b, c] : [a, c, b]).map(normalise));
}

function quarters([a, b, c]: Vec3[]): Vec3[][] {
  const [ab, bc, ca] = [mix(a, b, 0.5), mix(b, c, 0.5), mix(c, a, 0.5)].map(normalise);
  return [
    [a, ab, ca],
    [ab, b, bc],
    [ca, bc, c],
    [ab, bc, ca],
  ];
}

function cellOf(corners: Vec3[]): StraightCell {
  const height = normalise(add(add(corners[0], corners[1]), corners[2]))[1];
  return { shape: "triangle", corners, reference: height > 0.4 ? 1 : height < -0.4 ? 3 : 2 };
}

export const sphereField = ([x, y, z]: Vec3): number =>
  Math.cos(2 * Math.PI * x) * Math.exp((x - 0.5) ** 2 + (y - 0.5) ** 2 + z ** 2);

export const writeSphere = (folder: string): Promise<string[]> =>
  writeCurved(
    {
      stem: "sphere",
      cells: icosahedron().flatMap(quarters).map(cellOf),
      referenceNames: ["north cap", "belt", "south cap"],
      bend: normalise,
      geometryDegree: 3,
      fieldDegree: 6,
      fields: [
        { name: "u", at: (point) => [sphereField(point)] },
        // Jets along the parallels, with a meander.
        {
          name: "wind",
          isVector: true,
          at: ([x, y, z]) => cross([0.4 * Math.sin(3 * z), Math.cos(5 * y), 0], [x, y, z]),
        },
      ],
    },
    folder,
  );
