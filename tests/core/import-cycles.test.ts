import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";

/** The files of a folder that each of its files imports. Imports of types count, since a reader must follow them too. */
function importGraph(folder) {
  const files = readdirSync(folder, { recursive: true })
    .map((name) => posix.join(folder, name.replaceAll("\\", "/")))
    .filter((path) => /\.tsx?$/.test(path) && !path.includes("/generated/"));
  const importsOf = (file) =>
    ts
      .preProcessFile(readFileSync(file, "utf8"))
      .importedFiles.filter(({ fileName }) => fileName.startsWith("."))
      .map(({ fileName }) => posix.join(posix.dirname(file), fileName))
      .flatMap((path) => [`${path}.ts`, `${path}.tsx`, `${path}/index.ts`].find((each) => files.includes(each)) ?? []);
  return new Map(files.map((file) => [file, importsOf(file)]));
}

function cyclesIn(graph) {
  const [cycles, seen] = [[], new Set()];
  function visit(file, path) {
    if (path.includes(file)) cycles.push([...path.slice(path.indexOf(file)), file].join(" → "));
    if (seen.has(file)) return;
    seen.add(file);
    for (const next of graph.get(file)) visit(next, [...path, file]);
  }
  for (const file of graph.keys()) visit(file, []);
  return cycles;
}

test("a cycle is found, and a shared import is none", () => {
  const graph = new Map(Object.entries({ a: ["b", "c"], b: ["c"], c: ["d"], d: ["b"] }));
  expect(cyclesIn(graph)).toEqual(["b → c → d → b"]);
  expect(cyclesIn(graph.set("d", []))).toEqual([]);
});

test.each(["server", "formats"])("the imports of %s/ have no cycle", (folder) => {
  const graph = importGraph(folder);
  expect([...graph.values()].flat().length).toBeGreaterThan(graph.size);
  expect(cyclesIn(graph)).toEqual([]);
});
