import { LayoutError } from "../../core/element/layout";
import { InputError } from "../../core/input-error";
import type { Mesh } from "../../core/mesh/model";
import { mergeMeshes } from "../common/merge";
import { weldCorners } from "../common/weld";
import { fieldOf, type Carrier } from "./fields";
import { geometryOf } from "./geometry";
import type { GridFunction } from "./grid-function";
import type { MfemMesh } from "./parse";

export const carrierOf = (file: MfemMesh): Carrier => ({ file, ...geometryOf(file), dofs: new Map() });

/** One rank's mesh at one step, before its fields are added. */
export const emptyPiece = ({ mesh }: Carrier): Mesh => ({ ...mesh, fields: [], warnings: [...mesh.warnings] });

/** Values in a space that cannot be drawn are left out, with a warning that names `file`. A misfit goes to `fail`. */
export function addField(
  piece: Mesh,
  carrier: Carrier,
  values: GridFunction,
  { field, file, fail }: { field: string; file: string; fail: (cause: string) => never },
): void {
  try {
    const read = fieldOf(carrier, values, field);
    piece.fields.push(typeof read === "string" ? fail(read) : read);
  } catch (error) {
    if (!(error instanceof LayoutError)) throw error;
    piece.warnings.push(`${file} is left out: ${error.message}.`);
  }
}

/** A run with more ranks than elements leaves some ranks empty. */
export function joinRanks(pieces: Mesh[], file: string): Mesh {
  const filled = pieces.filter(({ blocks }) => blocks.length > 0);
  if (filled.length === 0) throw new InputError(file, null, "it holds no mesh: there is no element that can be drawn");
  return filled.length === 1 ? filled[0] : weldCorners(mergeMeshes(filled));
}
