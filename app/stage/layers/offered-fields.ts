import { withSmooth } from "../../../core/dataset/added-fields";
import type { FieldSummary, Manifest } from "../../../core/dataset/manifest";

/** Those that a step has, made or not: each cell-centred one is followed by its reconstruction. */
export function colouringFields(manifest: Manifest | null): FieldSummary[] {
  const all = withSmooth(manifest?.fields ?? []);
  return ownFields(manifest).flatMap((field) => [
    field,
    ...all.filter(({ smoothOf }) => !field.isDerived && smoothOf === field.name),
  ]);
}

/** For what takes a reconstruction by itself. */
export const ownFields = (manifest: Manifest | null): FieldSummary[] =>
  (manifest?.fields ?? []).filter(({ smoothOf }) => smoothOf === undefined);
