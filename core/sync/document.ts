import { z } from "zod";
import { pickSchema, viewSchema, type View } from "../view/schema";

/**
 * A workspace's Yjs document is one map of plain values. Each key of the view is an entry, and so is each person's
 * pick, so that changes to different things merge.
 */
export const VIEW_MAP = "view";

const PICK_PREFIX = "pick:";
export const pickKey = (personId: string): string => PICK_PREFIX + personId;
export const isPickKey = (key: string): boolean => key.startsWith(PICK_PREFIX);

/** A pick names an element, so it holds only for the version it was made on. */
const storedPickSchema = z.strictObject({ versionId: z.string().max(64), pick: pickSchema });
export type StoredPick = z.output<typeof storedPickSchema>;

export type ViewPatch = Partial<Omit<View, "picks">>;

export interface SharedState {
  /** Its own `picks` is empty. */
  view: View;
  picks: Record<string, StoredPick>;
}

const isViewKey = (key: string): key is keyof ViewPatch => key !== "picks" && Object.hasOwn(viewSchema.shape, key);

/** Why the document may not hold this entry, or null if it may. */
export function entryFault(key: string, value: unknown): string | null {
  const schema = isPickKey(key) ? storedPickSchema : isViewKey(key) ? viewSchema.shape[key] : null;
  if (!schema) return `a view has no key "${key.slice(0, 40)}"`;
  const { error } = schema.safeParse(value);
  return error ? `${[key, ...error.issues[0].path].join(".")}: ${error.issues[0].message}` : null;
}

export const entriesOf = (patch: Partial<View>): [string, unknown][] =>
  Object.entries(patch).filter(([key]) => isViewKey(key));

export function readEntries(entries: Iterable<[string, unknown]>): SharedState {
  const view: Record<string, unknown> = {};
  const picks: SharedState["picks"] = {};
  for (const [key, value] of entries) {
    if (isPickKey(key)) picks[key.slice(PICK_PREFIX.length)] = storedPickSchema.parse(value);
    else view[key] = value;
  }
  return { view: viewSchema.parse(view), picks };
}

/** Some keys of a view. `viewSchema.partial()` will not do: it fills in the defaults of the others. */
export const viewPatchSchema = z.record(z.string(), z.unknown()).transform((given, context): ViewPatch => {
  const { data, error } = viewSchema.safeParse(given);
  if (data) return Object.fromEntries(entriesOf(data).filter(([key]) => Object.hasOwn(given, key)));
  context.addIssue(error.issues[0].message);
  return z.NEVER;
});
