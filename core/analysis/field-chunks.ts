// A field that takes the whole mesh to make, in the form of a stored one, so that it is drawn, cut and picked like one.
import type { Encoded } from "../dataset/arrays";
import { decodeGeometry, encodeField } from "../dataset/chunk";
import type { ChunkField, Manifest } from "../dataset/manifest";
import { boundsOf, buildField } from "../ingest/chunk-field";
import { geometryBuilder } from "../ingest/chunk-geometry";
import { summariseField } from "../mesh/field-summary";
import type { Field, Mesh } from "../mesh/model";
import { between, type Task } from "../work";
import { cellValues } from "./cell-values";
import { AnalysisError, binding, type Scope } from "./mesh-expression";
import type { StoredField } from "./questions";
import { hasCellValues, smoothing } from "./smooth";

/** The chunks of one step. */
export interface Chunks {
  manifest: Manifest;
  read(resource: string): Encoded;
  /** Gives the name of the resource. */
  store(chunk: number, bytes: Uint8Array): string;
}

export function* reconstructed(mesh: Mesh, text: string, scope: Scope): Task<Field> {
  const stored = mesh.fields.find((field) => field.name === text && hasCellValues(mesh, field));
  if (stored) return yield* smoothing(mesh, stored);
  const expression = yield* between(0, 0.4, binding(mesh, text, scope));
  return yield* between(0.7, 1, smoothing(mesh, yield* between(0.4, 0.7, cellValues(expression))));
}

export function* inCells(mesh: Mesh, text: string, scope: Scope): Task<Field> {
  const stored = mesh.fields.find((field) => field.name === text && hasCellValues(mesh, field));
  return stored ?? (yield* between(0.5, 1, cellValues(yield* between(0, 0.5, binding(mesh, text, scope)))));
}

export function* storing(mesh: Mesh, making: Task<Field>, { manifest, read, store }: Chunks): Task<StoredField> {
  const field = yield* between(0, 0.95, making);
  const [build, chunks] = [geometryBuilder(mesh), [] as (ChunkField | null)[]];
  for (const [n, { resource, role, block, shape, affine }] of manifest.chunks.entries()) {
    yield 0.95 + (0.05 * n) / manifest.chunks.length;
    const { elements, sides, points } = decodeGeometry(read(resource));
    const selection = { role, block, shape, affine, elements, sides, neighbours: null };
    const { chunk, nodes, pooled } = build(selection);
    if (pooled && points.some((x, at) => x !== chunk.points[at]))
      throw new AnalysisError("the stored dataset does not match its files: upload them again");
    const built = buildField(mesh, field, selection, pooled ? nodes : null);
    chunks.push(
      built && {
        ...{ resource: store(n, encodeField(built)), degree: built.degree, fromNodes: field.atNodes !== undefined },
        bounds: boundsOf(built.values, field.components),
      },
    );
  }
  const { degree, ranges } = summariseField(mesh, field);
  return { degree, ranges, chunks };
}

/** Stores some numbers for each element of a chunk. They are all of one component, as far as its bounds go. */
export const storeRows = ({ store }: Chunks, chunk: number, values: Float64Array): ChunkField => ({
  ...{ resource: store(chunk, encodeField({ pooled: false, values })), degree: 0, fromNodes: false },
  bounds: boundsOf(values, 1),
});
