import { SHAPES, type PatchShape } from "../../core/element/shapes";
import { InputError } from "../../core/input-error";
import type { Block, Mesh, ReferenceName } from "../../core/mesh/model";
import { checkGeometry } from "../../core/mesh/check";
import { showBareNodes } from "../common/point-cloud";
import type { Source } from "../io/source";
import { fieldsOf } from "./fields";
import { keywordWithCode } from "./keywords";
import { geometryLayout } from "./layouts";
import { parseGmf, type GmfFile } from "./parse";
import { polytopeBlocks } from "./polytopes";
import { badVertex } from "./stream";

function referenceNamesOf(file: GmfFile): ReferenceName[] {
  return [...file.strings].flatMap(([key, name]) => {
    const [code, reference] = key.split(":").map(Number);
    const { role, shape, name: keyword } = keywordWithCode(code);
    const polytope = { BoundaryPolygonHeaders: 2, PolyhedraHeaders: 3 }[keyword];
    const dimension = role === "elements" && shape ? SHAPES[shape].dimension : polytope;
    return dimension && name ? [{ dimension, reference, name }] : [];
  });
}

/** A mesh file, with the solutions that it holds itself. */
export function readMesh(source: Source): Mesh {
  const file = parseGmf(source);
  const { vertices } = file;
  if (!vertices) throw new InputError(source.name, null, "it holds no mesh: there is no Vertices block");
  const placed = polytopeBlocks(file, vertices.count);
  const lastNumbers = new Map<string, number>();
  for (const table of file.elements) {
    const { keyword, count, position, values, width } = table;
    const bad = position < vertices.position ? values.findIndex((index) => index >= vertices.count) : -1;
    if (bad >= 0) {
      file.scanner.fail(badVertex(keyword.name, Math.floor(bad / width), values[bad] + 1, vertices.count), position);
    }
    const shape = keyword.shape as PatchShape;
    const before = lastNumbers.get(keyword.name) ?? 0;
    lastNumbers.set(keyword.name, before + count);
    const block: Block = {
      shape,
      count,
      numbers: { first: before + 1 },
      references: table.references as Int32Array,
      layout: geometryLayout(file, table, shape, vertices.values),
      connectivity: values,
    };
    placed.push({ block, position });
  }
  const mesh: Mesh = {
    dimension: vertices.width,
    nodes: vertices.values,
    nodeNumbers: { first: 1 },
    nodeReferences: vertices.references,
    blocks: placed.sort((a, b) => a.position - b.position).map(({ block }) => block),
    fields: [],
    referenceNames: referenceNamesOf(file),
    warnings: file.warnings,
  };
  showBareNodes(mesh, source.name);
  checkGeometry(mesh, source.name);
  mesh.fields = fieldsOf(file, mesh, "solution", (cause) =>
    file.warnings.push(`${source.name}: left out, as ${cause}.`),
  );
  return mesh;
}
