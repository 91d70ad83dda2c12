import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { afterAll, expect } from "vitest";
import { InputError } from "../../../core/input-error";
import { meshProbe } from "../../../core/mesh/probe";
import { openSeries } from "../../../formats/open";

export const ROOT = mkdtempSync(join(tmpdir(), "curvis-formats-"));
afterAll(() => rmSync(ROOT, { recursive: true, force: true }));

/** Writes files, given by their paths, into a new folder. */
export function folderWith(files) {
  const folder = mkdtempSync(join(ROOT, "upload-"));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

export const open = (files) => openSeries([folderWith(files)], { scratch: ROOT });
export const read = async (files) => (await open(files)).steps[0].load();

export async function loadAll(series) {
  const meshes = [];
  for (const step of series.steps) meshes.push(await step.load());
  return meshes;
}

/** The message of the InputError that some step of these files gives. */
export async function refusal(files) {
  const error = await (files instanceof Promise ? files : open(files)).then(loadAll).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).not.toContain(ROOT);
  return error.message;
}

export const fieldNamed = (mesh, name) => mesh.fields.find((field) => field.name === name);

export const valueAt = (mesh, point, name?) =>
  meshProbe(mesh)(point, name === undefined ? mesh.fields[0] : fieldNamed(mesh, name))?.value;

export const census = (mesh) =>
  mesh.blocks.map(({ count, shape, layout }) => `${count} ${shape} ${layout?.degree ?? 1}`);

export const lines = (rows) => rows.map((row) => (Array.isArray(row) ? row.join(" ") : row)).join("\n") + "\n";

/** "120 011" is [[1, 2, 0], [0, 1, 1]]. */
export const tuples = (text) => text.split(" ").map((word) => [...word].map(Number));

export { bytes, pack } from "./bytes";

/** A map and a field that elements of this degree hold exactly, and that a wrong node order would spoil. */
export const bent = (degree) => (point) =>
  point.map((x, axis) => x + (degree > 1 ? 0.1 : 0) * point[(axis + 1) % 3] ** degree);
export const polynomial =
  (degree) =>
  ([u, v, w]) =>
    (0.3 + u - 0.6 * v + 0.8 * w) ** degree + 2 * v;
export const INSIDE = [0.21, 0.17, 0.33];
