import { nearestPoint, positionAt } from "../element/geometry";
import { SHAPES, dimensionOf, type Shape } from "../element/shapes";
import { extentOf } from "../ingest/extent";
import { geometryOf, isPatchBlock } from "../mesh/elements";
import { topDimension } from "../mesh/measure";
import { numberAt, type Mesh } from "../mesh/model";
import type { Vec3 } from "../vector";
import { between, type Task } from "../work";
import { jacobianBounds, type JacobianBounds } from "./jacobian";
import { measuring } from "./measure-mesh";
import { MEASURES, MEASURE_NAMES, type MeasureName } from "./measures";

export const HISTOGRAM_BINS = 20;
export const WORST_LISTED = 50;

export interface ListedElement {
  block: number;
  shape: Shape;
  /** The file's own. */
  number: number;
  /** Its worst place. */
  point: Vec3;
  /** The same in reference coordinates, unless it is a polygon or a polyhedron. */
  at?: Vec3;
}

export interface RatedElement extends ListedElement {
  status: JacobianBounds["status"];
  /** The least scaled Jacobian. */
  ratio: number;
}

export interface MeasureSurvey {
  /** Over the cells. */
  mean: number;
  /** How many cells are above the measure's limit. */
  poor: number;
  histogram: number[];
  worst: (ListedElement & { value: number })[];
}

/** The quality of a mesh's cells of highest dimension. */
export interface Survey {
  valid: number;
  invalid: number;
  undecided: number;
  /** Polygons and polyhedra, which have no Jacobian. */
  unchecked: number;
  /** Of the scaled Jacobian, from -1 to 1. */
  histogram: number[];
  worst: RatedElement[];
  measures: Record<MeasureName, MeasureSurvey>;
}

const SEVERITY = { invalid: 0, undecided: 1, valid: 2 };

const noCounts = () => new Array<number>(HISTOGRAM_BINS).fill(0);

/** Ties go by number, so that the list does not depend on the order in which elements were seen. */
function enlist<Element extends ListedElement>(worst: Element[], one: Element, order: (a: Element) => number): void {
  const isAfter = (other: Element) => (order(other) || other.block - one.block || other.number - one.number) <= 0;
  if (worst.length === WORST_LISTED && isAfter(worst[WORST_LISTED - 1])) return;
  worst.splice(worst.findLastIndex(isAfter) + 1, 0, one);
  worst.length = Math.min(worst.length, WORST_LISTED);
}

function* jacobians(mesh: Mesh): Task<Omit<Survey, "measures">> {
  const worst: RatedElement[] = [];
  const survey = { valid: 0, invalid: 0, undecided: 0, unchecked: 0, histogram: noCounts(), worst };
  const [top, { planeNormal }] = [topDimension(mesh), extentOf(mesh.nodes)];
  const total = mesh.blocks.reduce((sum, { count }) => sum + count, 0);
  for (const [index, block] of mesh.blocks.entries()) {
    if (dimensionOf(block.shape) < top) continue;
    if (!isPatchBlock(block)) {
      survey.unchecked += block.count;
      continue;
    }
    const { read, degree } = geometryOf(mesh, block);
    for (let element = 0; element < block.count; element++) {
      const { status, ratio, at } = jacobianBounds(read(element), planeNormal);
      survey[status]++;
      survey.histogram[Math.max(0, Math.min(HISTOGRAM_BINS - 1, Math.floor(((ratio + 1) / 2) * HISTOGRAM_BINS)))]++;
      const [number, point] = [numberAt(block.numbers, element), [0, 0, 0] as Vec3];
      const rated = { block: index, shape: block.shape, number, status, ratio, point, at };
      enlist(worst, rated, (other) => SEVERITY[other.status] - SEVERITY[status] || other.ratio - ratio);
      if (worst.includes(rated)) rated.point = positionAt(read(element), at);
      if (degree > 1 || element % 64 === 0) yield (survey.valid + survey.invalid + survey.undecided) / total;
    }
  }
  return survey;
}

function referencePointOf(mesh: Mesh, { block, number, point }: ListedElement): Vec3 | undefined {
  const own = mesh.blocks[block];
  if (!isPatchBlock(own)) return undefined;
  const element = own.numbers instanceof Float64Array ? own.numbers.indexOf(number) : number - own.numbers.first;
  return nearestPoint(geometryOf(mesh, own).read(element), point, SHAPES[own.shape].centre);
}

function* measures(mesh: Mesh): Task<Survey["measures"]> {
  const all = MEASURE_NAMES.map((): MeasureSurvey => ({ mean: 0, poor: 0, histogram: noCounts(), worst: [] }));
  let count = 0;
  yield* measuring(mesh, (block, element, own) => {
    const { shape, numbers } = mesh.blocks[block];
    count++;
    MEASURE_NAMES.forEach((name, n) => {
      const [survey, { limit, edgeOf }, { value, point }] = [all[n], MEASURES[name], own[name]];
      let bin = 0;
      while (bin + 1 < HISTOGRAM_BINS && value >= edgeOf(bin + 1)) bin++;
      survey.histogram[bin]++;
      survey.mean += (value - survey.mean) / count;
      survey.poor += Number(value > limit);
      const listed = { block, shape, number: numberAt(numbers, element), value, point };
      enlist(survey.worst, listed, (other) => value - other.value);
    });
  });
  for (const element of all.flatMap(({ worst }) => worst)) element.at = referencePointOf(mesh, element);
  return Object.fromEntries(MEASURE_NAMES.map((name, n) => [name, all[n]])) as Survey["measures"];
}

export function* surveying(mesh: Mesh): Task<Survey> {
  return { ...(yield* between(0, 0.5, jacobians(mesh))), measures: yield* between(0.5, 1, measures(mesh)) };
}
