// Each setting of each layer and scale is an entry of its own in a shared document, so that people who change different
// ones neither overwrite each other nor block each other's undo. Such entries lie over the view's plain keys.
import { equalityDeep } from "lib0/function";
import { z } from "zod";
import { LAYER_SCHEMAS, MAX_LAYERS, layerId, type Layer, type LayerKind } from "../view/layer-schema";
import type { LayeredView } from "../view/layers";
import { MAX_SCALES, scaleSchema, type Scale } from "../view/scale-schema";
import { quantityName } from "../view/values";

/** An undefined value deletes its key. */
export type Entries = [key: string, value: unknown][];

/** By path, such as "edges.width". */
type Settings = Record<string, unknown>;

/** The groups whose members are settings. Any other value, such as an equation, is changed whole. */
const GROUPS = ["edges", "isolines", "palette"];

function flattened(item: object): Settings {
  const entries = Object.entries(item).flatMap(([key, value]: [string, object]) =>
    GROUPS.includes(key) ? Object.entries(value).map(([member, own]) => [`${key}.${member}`, own]) : [[key, value]],
  );
  return Object.fromEntries(entries) as Settings;
}

function nested(settings: Settings, { shape }: z.ZodObject): Settings {
  const item: Record<string, unknown> = {};
  for (const [path, value] of Object.entries(settings)) {
    const [key, member] = path.split(".");
    if (key in shape) item[key] = member ? { ...(item[key] as object), [member]: value } : value;
  }
  return item;
}

function schemasOf({ shape }: z.ZodObject): [string, z.ZodType][] {
  return Object.entries<z.ZodType>(shape).flatMap(([key, schema]) =>
    GROUPS.includes(key)
      ? schemasOf((schema as z.ZodPrefault<z.ZodObject>).unwrap()).map(([member, own]): [string, z.ZodType] => [
          `${key}.${member}`,
          own,
        ])
      : [[key, schema] as [string, z.ZodType]],
  );
}

interface Collection<Item extends object> {
  limit: number;
  idOf(item: Item): string;
  isId(id: string): boolean;
  schemas: Map<string, z.ZodType>;
  /** The item that has only what it cannot do without, and the settings that say so. */
  seedOf(item: Item): Settings;
  parse(id: string, settings: Settings): Item | undefined;
}

const withMarks = (schemas: [string, z.ZodType][], omitted: string[]) =>
  new Map([...schemas, ["removed", z.literal(true)] as const].filter(([path]) => !omitted.includes(path)));

const LAYERS: Collection<Layer> = {
  limit: MAX_LAYERS,
  idOf: ({ id }) => id,
  isId: (id) => layerId.safeParse(id).success,
  schemas: withMarks(
    [
      ...Object.values(LAYER_SCHEMAS).flatMap(schemasOf),
      ["kind", z.enum(Object.keys(LAYER_SCHEMAS))],
      ["order", z.int()],
    ],
    ["id"],
  ),
  seedOf: (layer) =>
    Object.fromEntries(Object.entries(layer).filter(([key]) => ["kind", "equation", "vector"].includes(key))),
  parse(id, settings) {
    const schema = LAYER_SCHEMAS[settings.kind as LayerKind] as z.ZodObject | undefined;
    return schema?.safeParse({ ...nested(settings, schema), id }).data as Layer | undefined;
  },
};

function quantityIn(id: string) {
  const [, component, field = null] = /^(\d*)(?::(.*))?$/s.exec(id) ?? [];
  return quantityName.safeParse({ field, component: component === "" ? null : Number(component) }).data;
}

const SCALES: Collection<Scale> = {
  limit: MAX_SCALES,
  idOf: ({ field, component }) => `${component ?? ""}${field === null ? "" : `:${field}`}`,
  isId: (id) => [quantityIn(id)].some((name) => name && SCALES.idOf(name as Scale) === id),
  schemas: withMarks(schemasOf(scaleSchema), ["field", "component"]),
  seedOf: () => ({}),
  parse: (id, settings) => scaleSchema.safeParse({ ...nested(settings, scaleSchema), ...quantityIn(id) }).data,
};

const COLLECTIONS = { layers: LAYERS, scales: SCALES } as Record<string, Collection<object>>;
const KEY = /^(layers|scales)\/([\w.]+)\/(.*)$/s;

export const isSettingKey = (key: string): boolean => KEY.test(key);

/** Undefined when no layer or scale has such a setting. */
export function settingSchema(key: string): z.ZodType | undefined {
  const [, name, path, id] = KEY.exec(key) ?? [];
  return name && COLLECTIONS[name].isId(id) ? COLLECTIONS[name].schemas.get(path)?.optional() : undefined;
}

function overlaid<Item extends object>(name: string, items: Item[], entries: Entries): Item[] {
  const collection = COLLECTIONS[name] as Collection<Item>;
  const changes = new Map<string, Settings>(items.map((item) => [collection.idOf(item), {}]));
  for (const [key, value] of entries) {
    const [, own, path, id] = KEY.exec(key) ?? [];
    if (own === name) changes.set(id, { ...changes.get(id), [path]: value });
  }
  const found = [...changes].flatMap(([id, settings], place) => {
    const base = items.find((item) => collection.idOf(item) === id);
    const isPlain = base && Object.keys(settings).length === 0;
    // What is left of a layer that one person removed while another changed it does not parse, and is passed over.
    const item = isPlain ? base : collection.parse(id, { ...(base && flattened(base)), ...settings });
    return item && !settings.removed
      ? [{ item, id, order: Number(settings.order ?? (base ? place : items.length)) }]
      : [];
  });
  found.sort((a, b) => a.order - b.order || (a.id < b.id ? -1 : 1));
  return found.slice(0, collection.limit).map(({ item }) => item);
}

/** The view with entries laid over it: its own plain keys, and the settings of layers and scales. */
export function withEntries(view: LayeredView, entries: Entries): LayeredView {
  const plain = Object.fromEntries(entries.filter(([key]) => Object.hasOwn(view, key)));
  const { layers, scales } = { ...view, ...plain };
  return {
    ...view,
    ...plain,
    layers: overlaid("layers", layers, entries),
    scales: overlaid("scales", scales, entries),
  };
}

function changesIn<Item extends object>(name: string, [base, before, after]: Item[][]): Entries {
  const collection = COLLECTIONS[name] as Collection<Item>;
  const { idOf, schemas } = collection;
  const itemIn = (items: Item[], id: string) => items.find((item) => idOf(item) === id);
  const entriesOf = (id: string, settings: Settings): Entries =>
    Object.entries(settings).flatMap(([path, value]): Entries =>
      schemas.has(path) ? [[`${name}/${path}/${id}`, value]] : [],
    );
  const isReordered = !equalityDeep(before.map(idOf), after.map(idOf));
  const removals = before.map(idOf).flatMap((id) => {
    const cleared = Object.fromEntries([...schemas.keys()].map((path) => [path, undefined]));
    return itemIn(after, id) ? [] : entriesOf(id, { ...cleared, removed: itemIn(base, id) && true });
  });
  const changes = after.flatMap((item, order) => {
    const [id, seed, settings] = [idOf(item), collection.seedOf(item), flattened(item)];
    const existing = itemIn(before, id);
    const prior = flattened(existing ?? itemIn(base, id) ?? collection.parse(id, seed) ?? {});
    const changed = Object.entries(settings).filter(([path, value]) => !equalityDeep(prior[path], value));
    const created = existing ? {} : { ...seed, removed: undefined };
    return entriesOf(id, { ...created, ...Object.fromEntries(changed), ...(isReordered && { order }) });
  });
  return [...removals, ...changes];
}

/** The entries that turn one view into another. `base` is what the document's plain keys alone say. */
export function entriesBetween(base: LayeredView, before: LayeredView, patch: Partial<LayeredView>): Entries {
  return Object.entries(patch).flatMap(([key, value]): Entries => {
    if (key !== "layers" && key !== "scales") return [[key, value]];
    return changesIn<object>(key, [base[key], before[key], value as object[]]);
  });
}
