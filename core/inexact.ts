import { counted } from "./wording";

/** Why an element is not drawn exactly. */
export type InexactCause = "flat" | "unsolved" | "capped";

/** How many elements of a picture are not drawn exactly, for each cause. An element counts once. */
export type InexactCounts = Record<InexactCause, number>;

export const ALL_EXACT: InexactCounts = { flat: 0, unsolved: 0, capped: 0 };

const PHRASES: Record<InexactCause, (count: number) => string> = {
  flat: (count) => `${count} ${count === 1 ? "is" : "are"} flat`,
  unsolved: (count) => `Newton's method does not converge in ${count}`,
  capped: (count) => `subdivision reaches its limit in ${count}`,
};

/** The counts of some causes by element id. */
export function countByCause(causes: Map<number, InexactCause>): InexactCounts {
  const counts = { ...ALL_EXACT };
  for (const cause of causes.values()) counts[cause]++;
  return counts;
}

/** A sentence for the user, or null when the picture is exact. */
export function inexactNotice(counts: InexactCounts): string | null {
  const causes = (Object.keys(PHRASES) as InexactCause[]).filter((cause) => counts[cause] > 0);
  const total = causes.reduce((sum, cause) => sum + counts[cause], 0);
  const why = causes.map((cause) => PHRASES[cause](counts[cause])).join("; ");
  return total > 0 ? `${counted(total, "element is", "elements are")} not drawn exactly: ${why}.` : null;
}

export const LACKS_SHEETS =
  "More see-through surfaces lie behind each other than can be blended, so the farthest are left out.";

export const IS_COARSE =
  "This surface does not fit in memory, so part of it is drawn coarse. Zoom in to see a part exactly.";
