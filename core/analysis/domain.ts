import { RE2JS } from "re2js";
import type { ReferenceSummary } from "../dataset/manifest";
import { dimensionOf } from "../element/shapes";
import { referenceTable } from "../ingest/references";
import type { Mesh } from "../mesh/model";
import { namesOf } from "../view/references";
import { listed } from "../wording";
import type { Element } from "./cell-sides";
import { AnalysisError } from "./mesh-expression";

/** Some patches or regions, all of one dimension. */
export interface Chosen {
  dimension: number;
  references: Set<number>;
}

export const isChosen = ({ blocks }: Mesh, chosen: Chosen, { block, element }: Element): boolean =>
  dimensionOf(blocks[block].shape) === chosen.dimension && chosen.references.has(blocks[block].references[element]);

/** `*` stands for any text and `?` for one letter. */
function matcher(pattern: string): (name: string) => boolean {
  const parts = pattern.split(/([*?])/).map((part) => (part === "*" ? ".*" : part === "?" ? "." : RE2JS.quote(part)));
  const compiled = RE2JS.compile(parts.join(""), RE2JS.DOTALL);
  return (name) => compiled.matches(name);
}

/** Each of `names` is that of a patch, a region or a group, "dimension:reference", or else a pattern. */
export function chooseReferences(mesh: Mesh, names: string[]): Chosen {
  const all = referenceTable(mesh, { withBoxes: false }).summaries;
  const where = (fits: (name: string) => boolean) => all.filter((reference) => namesOf(reference).some(fits));
  const chosen = names.flatMap((name): ReferenceSummary[] => {
    const exact = where((other) => other === name);
    const found = exact.length > 0 ? exact : where(matcher(name));
    if (found.length > 0) return found;
    const known = new Set([
      ...all.flatMap(({ groups = [] }) => groups),
      ...all.map((each) => each.name ?? namesOf(each)[0]),
    ]);
    throw new AnalysisError(`no patch, region or group is called "${name}": there are ${listed([...known], 12)}`);
  });
  const [{ dimension }] = chosen;
  const other = chosen.find((reference) => reference.dimension !== dimension);
  if (!other) return { dimension, references: new Set(chosen.map(({ reference }) => reference)) };
  const [first, second] = [chosen[0], other].map((reference) => reference.name ?? namesOf(reference)[0]);
  throw new AnalysisError(
    `"${first}" has dimension ${dimension} and "${second}" has ${other.dimension}, so they have no common measure`,
  );
}
