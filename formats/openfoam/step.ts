import { InputError } from "../../core/input-error";
import type { Mesh } from "../../core/mesh/model";
import { listed } from "../../core/wording";
import { mergeMeshes } from "../common/merge";
import { weldCorners } from "../common/weld";
import { baseName, type Source } from "../io/source";
import { CONSTANT, processorNumber } from "./case";
import { fieldOn, readFieldFile, type FieldFile } from "./fields";
import type { Includes } from "./includes";
import { Misfit } from "./patch-field";
import { patchName, type Piece } from "./pieces";
import { Unresolved } from "./unresolved";

/** A user looks for one patch among those of a warning, so it names more of them than other lists do. */
const MAX_PATCHES_NAMED = 100;
/** For each field. The first is usually the cause of the others. */
const MAX_GAPS_TOLD = 5;

/** Warnings that differ only in a name are said once, for all the names and all the processors. */
class Warnings {
  private readonly byText = new Map<string, { start: string; end: string; names: Set<string>; shown?: number }>();

  add(start: string, name: string, end: string, shown?: number): void {
    const warning = this.byText.get(start + end) ?? { start, end, names: new Set(), shown };
    this.byText.set(start + end, warning);
    warning.names.add(name);
  }

  all(): string[] {
    return [...this.byText.values()].map(({ start, end, names, shown }) => start + listed([...names], shown) + end);
  }
}

export interface StepOptions {
  includes: Includes;
  /** Whether a piece that none of its fields fits is an error, and not only a warning. */
  refusesMisfits: boolean;
}

/** The pieces as one mesh, with the fields of one time. A stale file beside good ones is left out. */
export function readStep(pieces: Piece[], time: number, { includes, refusesMisfits }: StepOptions): Mesh {
  const warnings = new Warnings();
  const misfits = new Map<Piece, InputError>();
  const orLeftOut = <Result>(piece: Piece, source: Source, read: () => Result): Result[] => {
    try {
      return [read()];
    } catch (error) {
      if (!(error instanceof Unresolved || error instanceof Misfit)) throw error;
      if (error instanceof Misfit && !misfits.has(piece))
        misfits.set(piece, new InputError(source.name, null, error.message));
      warnings.add(`Left out, as ${error.message}: `, baseName(source.name), ".");
      return [];
    }
  };

  const byPlace = new Map<string, FieldFile>();
  const files = pieces.map((piece) => {
    const { domain, poly } = piece;
    return (domain.fieldFiles.get(time) ?? []).flatMap((source) =>
      orLeftOut(piece, source, () => {
        const file = readFieldFile(source, poly, includes);
        byPlace.set(
          [processorNumber(domain), domain.region, file.name, file.components, file.atPoints].join("/"),
          file,
        );
        return { source, file };
      }),
    );
  });

  const evaluate = ({ domain, mesh }: Piece, file: FieldFile) => {
    const { field, doubts } = fieldOn(mesh.blocks, file, {
      time: time === CONSTANT ? null : time,
      onProcessor: (processor) => byPlace.get([processor, domain.region, file.name, file.components, false].join("/")),
    });
    for (const { patch, cause, showsCells } of doubts) {
      const fault = showsCells ? "shows the values of the cells" : "may differ from OpenFOAM's";
      warnings.add(
        `The field "${file.name}" ${fault} on `,
        patchName(domain, patch),
        `, as ${cause}.`,
        MAX_PATCHES_NAMED,
      );
    }
    const told = new Set(doubts.map(({ cause }) => cause));
    for (const gap of [...file.gaps].filter((cause) => !told.has(cause)).slice(0, MAX_GAPS_TOLD))
      warnings.add(`Some entries may be missing, as ${gap}: `, file.name, ".");
    return field;
  };

  const meshes = pieces.map((piece, n) => {
    const fields = files[n].flatMap(({ source, file }) => orLeftOut(piece, source, () => evaluate(piece, file)));
    const misfit = misfits.get(piece);
    if (misfit && fields.length === 0 && refusesMisfits) throw misfit;
    return { ...piece.mesh, fields };
  });
  const mesh = meshes.length === 1 ? meshes[0] : weldCorners(mergeMeshes(meshes));
  return { ...mesh, lengthUnit: "m", warnings: [...mesh.warnings, ...warnings.all()] };
}
