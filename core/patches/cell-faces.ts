import { basisValues } from "../element/bernstein";
import { SHAPES } from "../element/shapes";
import { patchReader, subset, type Derived } from "./patch-set";

/** With `withHost`, the faces also carry the cells behind them. */
function facesOf(cells: Derived, owners: Uint32Array, loops: number[][], withHost: boolean): Derived {
  return { ...subset(cells, owners, loops), host: withHost ? { cells: subset(cells, owners), loops } : undefined };
}

function centresOf({ set }: Derived, owners: Uint32Array): Float64Array {
  const geometryOf = patchReader(set);
  const weights = basisValues(set.shape, set.degree, SHAPES[set.shape].centre);
  const centres = new Float64Array(3 * owners.length);
  for (let face = 0; face < owners.length; face++) {
    if (owners[face] === owners[face - 1]) {
      centres.copyWithin(3 * face, 3 * face - 3, 3 * face);
      continue;
    }
    const c = geometryOf(owners[face]).coefficients;
    for (let axis = 0; axis < 3; axis++) {
      let offset = 0;
      for (let slot = 0; slot < weights.length; slot++) offset += weights[slot] * (c[3 * slot + axis] - c[axis]);
      centres[3 * face + axis] = c[axis] + offset;
    }
  }
  return centres;
}

/** Every face of some cells, as triangles and as quadrilaterals. They shrink with their cell. */
export function wholeCells(cells: Derived, chosen: ArrayLike<number>, withHost: boolean): Derived[] {
  return [3, 4].flatMap((corners) => {
    const own = SHAPES[cells.set.shape].faces.filter(({ length }) => length === corners);
    const owners = new Uint32Array(chosen.length * own.length);
    const loops = new Array<number[]>(owners.length);
    for (let face = 0; face < owners.length; face++) {
      owners[face] = chosen[Math.floor(face / own.length)];
      loops[face] = own[face % own.length];
    }
    if (owners.length === 0) return [];
    const faces = facesOf(cells, owners, loops, withHost);
    return [{ ...faces, set: { ...faces.set, centres: centresOf(cells, owners) } }];
  });
}

/** The faces that a chunk's `skin` lists, each with its cell and its own reference. */
export function skinOf(cells: Derived, skin: Uint32Array): (Derived & { references: Uint32Array })[] {
  const { faces } = SHAPES[cells.set.shape];
  return [3, 4].flatMap((corners) => {
    const rows = Array.from({ length: skin.length / 3 }, (_, n) => 3 * n).filter(
      (at) => faces[skin[at + 1]].length === corners,
    );
    if (rows.length === 0) return [];
    const column = (offset: number) => Uint32Array.from(rows, (at) => skin[at + offset]);
    return [
      {
        ...facesOf(
          cells,
          column(0),
          rows.map((at) => faces[skin[at + 1]]),
          true,
        ),
        references: column(2),
      },
    ];
  });
}
