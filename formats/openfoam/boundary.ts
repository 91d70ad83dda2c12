import { patchValues } from "./conditions";
import { Dictionary } from "./dictionary";
import { cellValues, type PatchField } from "./patch-field";
import type { PatternMatcher } from "./patterns";
import type { Patch } from "./poly-mesh";
import { attempt, unresolved, Unresolved } from "./unresolved";

/** A patch whose values are not, or may not be, OpenFOAM's. */
export interface PatchDoubt {
  patch: string;
  cause: string;
  showsCells: boolean;
}

/** OpenFOAM's order: the patch's name, then the last entry that names one of its groups, then the last pattern. */
function conditionFinder(conditions: Dictionary, matcher: PatternMatcher): (patch: Patch) => Dictionary {
  const literal = [...conditions].filter(([key, entry]) => entry instanceof Dictionary && !conditions.isPattern(key));
  const places = new Map(literal.map(([key], place) => [key, place]));
  return ({ name, groups }) => {
    const place = places.get(name) ?? groups.reduce((last, group) => Math.max(last, places.get(group) ?? -1), -1);
    const found = place >= 0 ? literal[place][1] : conditions.match(name, matcher);
    return found instanceof Dictionary ? found : unresolved(conditions.gap ?? "the field gives no condition there");
  };
}

/** The values on all the boundary faces of a mesh. A patch whose own cannot be worked out shows those of its cells. */
export function boundaryValues(
  shared: Omit<PatchField, "patch" | "condition">,
  conditions: Dictionary | null,
  matcher: PatternMatcher,
): { values: Float64Array; doubts: PatchDoubt[] } {
  const { mesh, components } = shared.field;
  const first = mesh.patches[0]?.start ?? mesh.owner.length;
  const values = new Float64Array((mesh.owner.length - first) * components);
  const doubts: PatchDoubt[] = [];
  const conditionOf = conditions && conditionFinder(conditions, matcher);
  for (const patch of mesh.patches) {
    if (patch.count === 0 || patch.type === "processor") continue;
    const own = attempt(() => {
      // OpenFOAM has no values on the faces that close a 2D case, nor on any for a field of an Internal class.
      if (patch.type === "empty" || !conditionOf) return cellValues(shared.field, patch);
      const condition = conditionOf(patch);
      const result = patchValues({ ...shared, patch, condition });
      if (condition.gap) doubts.push({ patch: patch.shownAs, cause: condition.gap, showsCells: false });
      return result;
    });
    if (own instanceof Unresolved) doubts.push({ patch: patch.shownAs, cause: own.message, showsCells: true });
    values.set(own instanceof Unresolved ? cellValues(shared.field, patch) : own, (patch.start - first) * components);
  }
  return { values, doubts };
}
