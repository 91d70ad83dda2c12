import { basisValues } from "../element/bernstein";
import { SHAPES } from "../element/shapes";
import { patchReader, subset, type SubPatches } from "./patch-set";

/** With `withHost`, the faces also carry the cells behind them. */
function facesOf(cells: SubPatches, owners: Uint32Array, loops: number[][], withHost: boolean): SubPatches {
  return { ...subset(cells, owners, loops), host: withHost ? { cells: subset(cells, owners), loops } : undefined };
}

function centresOf({ set }: SubPatches, owners: Uint32Array): Float64Array {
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

/**
 * The faces of some cells, as triangles and as quadrilaterals. They shrink with their cell. `hidden` marks those to leave
 * out, each side of each chosen cell in turn, which also says that the cells do not shrink.
 */
export function cellFaces(
  cells: SubPatches,
  chosen: Uint32Array,
  withHost: boolean,
  hidden?: Uint8Array,
): SubPatches[] {
  const { faces } = SHAPES[cells.set.shape];
  return [3, 4].flatMap((corners) => {
    const sides = faces.flatMap(({ length }, side) => (length === corners ? [side] : []));
    const listed = new Uint32Array(chosen.length * sides.length);
    const loops: number[][] = [];
    for (let n = 0; n < chosen.length; n++) {
      for (const side of sides) {
        if (!hidden?.[n * faces.length + side]) listed[loops.push(faces[side]) - 1] = chosen[n];
      }
    }
    if (loops.length === 0) return [];
    const owners = listed.subarray(0, loops.length);
    const made = facesOf(cells, owners, loops, withHost);
    return [hidden ? made : { ...made, set: { ...made.set, centres: centresOf(cells, owners) } }];
  });
}

/** The faces that a chunk's `skin` lists, each with its cell and its own reference. */
export function skinOf(cells: SubPatches, skin: Uint32Array): (SubPatches & { references: Uint32Array })[] {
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
