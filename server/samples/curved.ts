import { basisValues, evaluate } from "../../core/element/bernstein";
import { cornerSlots, lattice, latticePoints } from "../../core/element/lattice";
import { latticeLayout } from "../../core/element/layout";
import { SHAPES, type PatchShape } from "../../core/element/shapes";
import { add, type Vec3 } from "../../core/vector";
import { keywordFor, type ElementRole } from "../../formats/gmf/keywords";
import { usualOrder } from "../../formats/gmf/node-order";
import { GmfWriter, type FieldHeader } from "./gmf-writer";

export interface StraightCell {
  shape: PatchShape;
  corners: Vec3[];
  reference: number;
}

/** Straight cells, bent by a map, with fields that are functions of position. */
export interface CurvedSample {
  stem: string;
  cells: StraightCell[];
  /** Of the references, from 1. */
  referenceNames: string[];
  bend(point: Vec3): Vec3;
  geometryDegree: number;
  fieldDegree: number;
  fields: (FieldHeader & { at(point: Vec3): number[] })[];
}

function straightPlace({ shape, corners }: StraightCell, at: Vec3): Vec3 {
  const weights = basisValues(shape, 1, at);
  return cornerSlots(shape, 1).reduce<Vec3>((sum, slot, n) => add(sum, corners[n], weights[slot]), [0, 0, 0]);
}

/** GMF names a point of a simplex or prism by weights that add up to `total`. */
function gmfRow(shape: PatchShape, [u, v, w]: Vec3, total: number): number[] {
  if (shape === "triangle") return [total - u - v, u, v];
  if (shape === "tetrahedron") return [total - u - v - w, u, v, w];
  return shape === "prism" ? [total - u - v, u, v, w] : [u, v, w].slice(0, SHAPES[shape].dimension);
}

/** The fields are sampled on the polynomial element, not on the smooth shape that it approximates. */
function solutionRow(sample: CurvedSample, cell: StraightCell): number[] {
  const { shape } = cell;
  const degree = sample.geometryDegree;
  const nodes = Float64Array.from(latticePoints(shape, degree).flatMap((at) => sample.bend(straightPlace(cell, at))));
  const geometry = { shape, degree, components: 3, coefficients: new Float64Array(nodes.length) };
  latticeLayout(shape, degree).convert(nodes, 3, geometry.coefficients);
  return latticePoints(shape, sample.fieldDegree).flatMap((at) => {
    const point = evaluate(geometry, at) as Vec3;
    return sample.fields.flatMap((field) => field.at(point));
  });
}

export async function writeCurved(sample: CurvedSample, folder: string): Promise<string[]> {
  const { geometryDegree: degree, fieldDegree } = sample;
  const vertices = new Map<string, { number: number; place: Vec3 }>();
  const vertexAt = (straight: Vec3): number => {
    const key = straight.map((x) => Math.round(x * 1e6)).join();
    const vertex = vertices.get(key) ?? { number: vertices.size + 1, place: sample.bend(straight) };
    vertices.set(key, vertex);
    return vertex.number;
  };
  const groups = [...new Set(sample.cells.map((cell) => cell.shape))].map((shape) => {
    const cells = sample.cells.filter((cell) => cell.shape === shape);
    const points = usualOrder(shape, degree).map((tuple) => tuple.map((n) => n / degree) as Vec3);
    const rows = cells.map((cell) => [...points.map((at) => vertexAt(straightPlace(cell, at))), cell.reference]);
    return { shape, cells, rows };
  });

  const [mesh, solution] = [new GmfWriter(), new GmfWriter()];
  mesh.block(
    "Vertices",
    [...vertices.values()].map(({ place }) => [...place, 0]),
  );
  for (const { shape, cells, rows } of groups) {
    const keyword = (role: ElementRole) => keywordFor(role, shape, degree)?.name as string;
    mesh.block(keyword("elements"), rows);
    mesh.block(
      keyword("ordering"),
      usualOrder(shape, degree).map((tuple) => gmfRow(shape, tuple, degree)),
    );
    for (const reference of new Set(cells.map((cell) => cell.reference))) {
      mesh.name(keyword("elements"), reference, sample.referenceNames[reference - 1]);
    }
    if (shape === "pyramid") solution.plain("PyramidReferenceElement", SHAPES.pyramid.corners);
    solution.block(
      keyword("positions"),
      latticePoints(shape, fieldDegree).map((at) => gmfRow(shape, at, 1)),
    );
    const values = cells.map((cell) => solutionRow(sample, cell));
    solution.solution(keyword("highOrderSolution"), sample.fields, values, [
      fieldDegree,
      lattice(shape, fieldDegree).length,
    ]);
  }
  return [await mesh.save(folder, `${sample.stem}.mesh`), await solution.save(folder, `${sample.stem}.sol`)];
}
