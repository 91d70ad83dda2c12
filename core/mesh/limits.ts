/** Below these, every face of a cell has a 31-bit number, and the coordinates fit in one array. */
export const MESH_LIMITS = { elements: 250_000_000, nodes: 500_000_000 } as const;

export type Counted = keyof typeof MESH_LIMITS;

/** Why a mesh cannot have this many, or null if it can. */
export function countFault(count: number, what: Counted): string | null {
  if (!(count > MESH_LIMITS[what])) return null;
  const [stated, limit] = [count, MESH_LIMITS[what]].map((number) => number.toLocaleString("en"));
  return `it has ${stated} ${what}, and a mesh may have at most ${limit}`;
}
