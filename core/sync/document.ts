import { z } from "zod";
import { toLayered, type LayeredView } from "../view/layers";
import { SHORTHAND_KEYS, VIEW_VERSION, pickSchema, viewKeysSchema, type View } from "../view/schema";
import { isSettingKey, settingSchema, withEntries, type Entries } from "./settings";

/**
 * A workspace's Yjs document is one map of plain values. Each key of the view is an entry, and so is each setting of a
 * layer or a scale, and each person's pick, so that changes to different things merge.
 */
export const VIEW_MAP = "view";

/** Several times what the largest view has, since merges can leave the settings of a removed layer behind. */
export const MAX_ENTRIES = 8000;

const PICK_PREFIX = "pick:";
export const pickKey = (personId: string): string => PICK_PREFIX + personId;
export const isPickKey = (key: string): boolean => key.startsWith(PICK_PREFIX);

/** A pick names an element, so it holds only for the version it was made on. */
const storedPickSchema = z.strictObject({ versionId: z.string().max(64), pick: pickSchema });
export type StoredPick = z.output<typeof storedPickSchema>;

export interface SharedState {
  /** Its own `picks` is empty. */
  view: LayeredView;
  /** What the plain keys alone say. */
  base: LayeredView;
  /** Until someone has set up a view, a workspace shows its dataset's first view, with these entries over it. */
  overFirstView: Entries | null;
  picks: Record<string, StoredPick>;
}

const isViewKey = (key: string): key is keyof View => key !== "picks" && Object.hasOwn(viewKeysSchema.shape, key);

const schemaOf = (key: string): z.ZodType | undefined =>
  isPickKey(key) ? storedPickSchema : isViewKey(key) ? viewKeysSchema.shape[key] : settingSchema(key);

/** Why the document may not hold this entry, or null if it may. */
export function entryFault(key: string, value: unknown): string | null {
  const schema = schemaOf(key);
  if (!schema) return `a view has no key "${key.slice(0, 40)}"`;
  const { error } = schema.safeParse(value);
  return error ? `${[key, ...error.issues[0].path].join(".")}: ${error.issues[0].message}` : null;
}

/** A view's plain keys. */
export const entriesOf = (patch: Partial<View>): Entries => Object.entries(patch).filter(([key]) => isViewKey(key));

export function readEntries(all: Iterable<[string, unknown]>): SharedState {
  const entries = [...all];
  const plain = entries.filter(([key]) => isViewKey(key));
  const settings = entries.filter(([key]) => isSettingKey(key));
  const given = viewKeysSchema.parse(Object.fromEntries(plain));
  const base = toLayered(given);
  const picks = entries
    .filter(([key]) => isPickKey(key))
    .map(([key, value]) => [key.slice(PICK_PREFIX.length), storedPickSchema.parse(value)] as const);
  // A change to a first view that is not yet final writes the version, which tells it from a view in shorthand.
  const hasView =
    given.layers !== undefined ||
    plain.some(([key]) => (SHORTHAND_KEYS as string[]).includes(key)) ||
    (entries.length > picks.length && given.version !== VIEW_VERSION);
  const overFirstView = hasView
    ? null
    : [...plain.map(([key]): Entries[0] => [key, given[key as keyof View]]), ...settings];
  return { view: withEntries(base, settings), base, overFirstView, picks: Object.fromEntries(picks) };
}

/** Some entries of a view, each with its defaults filled in. */
export const entriesSchema = z.record(z.string(), z.unknown()).transform((given, context) => {
  const parsed = Object.entries(given).map(([key, value]) => {
    const { data, error } = (isPickKey(key) ? undefined : schemaOf(key))?.safeParse(value) ?? { error: true };
    if (error) context.addIssue(entryFault(key, value) ?? "a pick is not dragged");
    return [key, data] as const;
  });
  return Object.fromEntries(parsed);
});
