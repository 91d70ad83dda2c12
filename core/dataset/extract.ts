import { z } from "zod";
import { maxDegree } from "../element/shapes";

// An extract is a chunk made on request: of several volume chunks, only the cells that one plane or isovalue meets,
// or that have a face on the shell of a threshold.
// Its name says all that it is made from, so it is the same in every step that has those chunks.

export const EXTRACT_RESOURCE = "extract";
/** Keeps an address within the 8 KB that proxies allow. */
export const MAX_EXTRACT_CHUNKS = 48;
/** Of the chunks that one extract reads, in each of geometry and field. It is then within a GPU's binding too. */
export const MAX_EXTRACT_BYTES = 32 * 2 ** 20;

const listOf = <Items extends z.ZodType<unknown, string[]>>(items: Items) =>
  z
    .string()
    .transform((text) => text.split(","))
    .pipe(items);
const number = z.string().min(1).transform(Number).pipe(z.number());
const resources = listOf(
  z
    .array(z.string().regex(/^[0-9a-f]{32}(-\d{1,7})?\.bin$/))
    .min(1)
    .max(MAX_EXTRACT_CHUNKS),
);
const count = number.pipe(z.int().min(0).max(1000));

const common = { geometry: resources, field: resources.optional() };
const searched = { ...common, of: resources, components: count, component: count.optional() };

/** With `field` it is that field on those cells, and else their geometry. A level without a component is of the magnitude. */
export const extractSchema = z
  .union([
    z.strictObject({ ...common, plane: listOf(z.tuple([number, number, number, number])) }),
    z.strictObject({ ...searched, level: number }),
    z.strictObject({
      ...searched,
      range: listOf(z.tuple([number, number])),
      shape: z.enum(["tetrahedron", "pyramid", "prism", "hexahedron", "polyhedron"]),
      degree: number.pipe(z.int().min(1).max(maxDegree("hexahedron"))),
    }),
  ])
  .refine((query) =>
    [query.field, "of" in query ? query.of : undefined].every((list) => !list || list.length === query.geometry.length),
  );

export type ExtractQuery = z.output<typeof extractSchema>;

export function extractName(query: ExtractQuery): string {
  const pairs = Object.entries(query).filter(([, value]) => value !== undefined);
  // A plus sign, as in 1e+21, would be read as a space.
  return `${EXTRACT_RESOURCE}?${pairs.map(([key, value]) => `${key}=${String(value).replaceAll("+", "")}`).join("&")}`;
}
