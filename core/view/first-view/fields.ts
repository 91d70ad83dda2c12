// What a field's name and range say about it.
import type { FieldSummary, Manifest, Range } from "../../dataset/manifest";

/** Words that mark bookkeeping, such as "cellID", "mpi_rank", "gmsh:physical" or "vtkGhostType". */
const BOOKKEEPING =
  /\b(ids?|(cell|node|point|elem|element|proc|block|zone)ids?|index|indices|tags?|ranks?|proc|processor|partition(ing)?|subdomain|owner|ghost|attribute|material|region|ref|gmsh (physical|geometrical|dim)|(cell|point|refinement) level)\b/;
const PRESSURE = /^(p|p rgh|p mean|cp|pres|press|(static )?pressure( coefficient)?)$/;
const VELOCITY = /^(u|u mean|v|vel|velocity|momentum)$/;
const FLOW = /\b(velocity|momentum|mach|cp|vorticity)\b/;
const SOLID = /\b(displacements?|disp|strain|mises)\b/;

/** "cellID" and "cell_id" both become "cell id". */
const wordsOf = (name: string): string =>
  name
    .replace(/([a-z])([A-Z])/g, "$1 $2")
    .replace(/[^\p{L}\p{N}]+/gu, " ")
    .trim()
    .toLowerCase();

/** A "refractive index" or a "material density" is told from a numbering by its values. */
const isBookkeeping = ({ name, ranges }: FieldSummary): boolean =>
  BOOKKEEPING.test(wordsOf(name)) && ranges.components.every((range) => range?.every(Number.isInteger) ?? true);

const isPressure = ({ name, componentNames }: FieldSummary): boolean =>
  componentNames.length === 1 && PRESSURE.test(wordsOf(name));

const isVelocity = ({ name, componentNames }: FieldSummary): boolean =>
  componentNames.length > 1 && VELOCITY.test(wordsOf(name));

/** A spread that is only rounding does not count. */
const varies = (range: Range): boolean => range !== null && range[1] - range[0] > 1e-12 * Math.max(-range[0], range[1]);

export const showsSomething = (field: FieldSummary): boolean => varies(field.ranges.magnitude) && !isBookkeeping(field);

export type Physics = "flow" | "solid" | "unknown";

/** A plate with a hole and a channel with a cylinder are the same mesh. Only the fields tell them apart. */
export function physicsOf(format: string, fields: FieldSummary[]): Physics {
  const isNamed = (pattern: RegExp) => fields.some(({ name }) => pattern.test(wordsOf(name)));
  if (isNamed(SOLID) && !fields.some(isPressure)) return "solid";
  return format === "OpenFOAM" || isNamed(FLOW) || fields.some(isPressure) ? "flow" : "unknown";
}

function variesOnSurface({ chunks, fields }: Manifest, field: FieldSummary): boolean {
  const slot = fields.indexOf(field);
  let [min, max] = [Infinity, -Infinity];
  for (const chunk of chunks) {
    const bounds = chunk.role === "surface" && chunk.fields[slot]?.bounds.at(-1);
    if (bounds) [min, max] = [Math.min(min, bounds[0]), Math.max(max, bounds[1])];
  }
  return min < max && varies([min, max]);
}

export type Preference = "pressure" | "velocity" | null;

/** The name of the field that is most likely to show something. Null if there is none at all. */
export function firstField(manifest: Manifest, preference: Preference): string | null {
  const { fields } = manifest;
  const telling = fields.filter(showsSomething);
  const chosen =
    (preference && telling.find(preference === "pressure" ? isPressure : isVelocity)) ??
    telling.find((field) => variesOnSurface(manifest, field)) ??
    telling.at(0) ??
    fields.find((field) => !isBookkeeping(field)) ??
    fields.at(0);
  return chosen?.name ?? null;
}
