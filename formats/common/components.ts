export const MAX_COMPONENTS = 256;

const AXES = ["x", "y", "z"];

/** The usual names in a vector and in a full matrix listed by rows. */
export function usualComponentNames(components: number): string[] | undefined {
  if (components === 2 || components === 3) return AXES.slice(0, components);
  return components === 9 ? AXES.flatMap((row) => AXES.map((column) => row + column)) : undefined;
}
