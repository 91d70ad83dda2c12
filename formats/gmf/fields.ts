import { cornerLayout, type Layout } from "../../core/element/layout";
import type { Block, Field, FieldPart, Mesh } from "../../core/mesh/model";
import { solutionLayout } from "./layouts";
import { componentsOf, type GmfFile, type Located, type Solution } from "./parse";

/** Told why a block does not fit the mesh. It may throw. */
type OnMisfit = (cause: string, block: Located) => void;

function componentNames(type: number, dimension: number): string[] | undefined {
  const axes = ["x", "y", "z"].slice(0, dimension);
  if (type === 1 || dimension === 1) return undefined;
  if (type === 2) return axes;
  if (type === 3) return ["xx", "xy", "yy", "xz", "yz", "zz"].slice(0, componentsOf(type, dimension));
  return axes.flatMap((row) => axes.map((column) => row + column));
}

/** One field out of rows that hold several. */
function columns(values: Float64Array, stride: number, first: number, components: number): Float64Array {
  if (components === stride) return values;
  const picked = new Float64Array((values.length / stride) * components);
  for (let from = first, to = 0; to < picked.length; from += stride) {
    for (let c = 0; c < components; c++) picked[to++] = values[from + c];
  }
  return picked;
}

const degreeOf = (block: Block): number => ("layout" in block ? block.layout.degree : 1);

/** The blocks whose elements the rows follow. Some programs put the solution's degree in the keyword, not the mesh's. */
function targetsOf({ keyword, count }: Located & { count: number }, mesh: Mesh): number[] | string {
  const shape = keyword.shape ?? (keyword.name === "SolAtPolyhedra" ? "polyhedron" : "polygon");
  const all = mesh.blocks.flatMap((block, index) => (block.shape === shape ? [index] : []));
  const named = all.filter((index) => degreeOf(mesh.blocks[index]) === (keyword.degree ?? 1));
  const total = (indices: number[]) => indices.reduce((sum, index) => sum + mesh.blocks[index].count, 0);
  const found = [named, all, ...all.map((index) => [index])].find((indices) => total(indices) === count);
  return found ?? `${keyword.name} has ${count} rows, but the mesh has ${total(all)} ${shape} elements`;
}

/** Where the rows of a solution go: a part for each block, or null for the vertices. A string says why nowhere. */
function place(file: GmfFile, solution: Solution, mesh: Mesh): FieldPart[] | null | string {
  const { keyword, count, width, values } = solution;
  if (keyword.name === "SolAtVertices") {
    const vertices = mesh.nodes.length / 3;
    return count === vertices ? null : `SolAtVertices has ${count} rows, but the mesh has ${vertices} vertices`;
  }
  if (keyword.name === "DSolAtVertices") return pooledParts(file, solution, mesh);
  const targets = targetsOf(solution, mesh);
  if (typeof targets === "string") return targets;
  let start = 0;
  return targets.map((index) => {
    const block = mesh.blocks[index];
    const layout: Layout | null = "layout" in block ? solutionLayout(file, solution, block.layout) : null;
    return { block: index, layout, values: values.subarray(start, (start += block.count * width)) };
  });
}

/** DSolAtVertices is a pool of rows, from which each ISolAt block picks one for every corner. */
function pooledParts(file: GmfFile, pool: Solution, mesh: Mesh): FieldPart[] | string {
  const parts: FieldPart[] = [];
  for (const table of file.tables.values()) {
    const { role, shape, name } = table.keyword;
    if (role !== "solutionIndices" || !shape) continue;
    const targets = targetsOf(table, mesh);
    if (typeof targets === "string") return targets;
    if (table.values.some((row) => row < 1 || row > pool.count)) return `${name} uses a row that DSolAtVertices lacks`;
    let at = 0;
    for (const block of targets) {
      const values = new Float64Array(mesh.blocks[block].count * table.width * pool.width);
      for (let to = 0; to < values.length; to += pool.width, at++) {
        values.set(pool.values.subarray((table.values[at] - 1) * pool.width, table.values[at] * pool.width), to);
      }
      parts.push({ block, layout: cornerLayout(shape), values });
    }
  }
  return parts.length > 0 ? parts : "DSolAtVertices has no ISolAt block to place it";
}

/** The same field on several shapes (the same name, or else the same place in each header) becomes one. */
export function fieldsOf(file: GmfFile, mesh: Mesh, label: string, onMisfit: OnMisfit): Field[] {
  const found: { key: string; field: Field }[] = [];
  for (const solution of file.solutions) {
    const placed = place(file, solution, mesh);
    if (typeof placed === "string") {
      onMisfit(placed, solution);
      continue;
    }
    const stride = solution.width / solution.nodes;
    let first = 0;
    solution.types.forEach((type, index) => {
      const components = componentsOf(type, file.dimension);
      const pick = (values: Float64Array) => columns(values, stride, first, components);
      const name = file.strings.get(`${solution.keyword.code}:${index + 1}`) ?? "";
      const kind = solution.keyword.role === "highOrderSolution" ? "high-order" : "constant";
      const key = `${placed ? "elements" : "vertices"} ${type} ${name || `${kind} ${index}`}`;
      const parts = (placed ?? []).map((part) => ({ ...part, values: pick(part.values) }));
      const overlaps = (field: Field) => field.parts.some((own) => parts.some((part) => part.block === own.block));
      const same = placed && found.find((other) => other.key === key && !overlaps(other.field));
      if (same) same.field.parts.push(...parts);
      else {
        const field: Field = { name, components, componentNames: componentNames(type, file.dimension), parts };
        found.push({ key, field: placed ? field : { ...field, atNodes: pick(solution.values) } });
      }
      first += components;
    });
  }
  if (!file.solutions.some(({ keyword }) => keyword.name === "DSolAtVertices")) {
    for (const table of file.tables.values()) {
      if (table.keyword.role === "solutionIndices") onMisfit(`${table.keyword.name} has no DSolAtVertices`, table);
    }
  }
  return found.map(({ field }, n) => ({
    ...field,
    name: field.name || (found.length > 1 ? `${label} ${n + 1}` : label),
  }));
}
