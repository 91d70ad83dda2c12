// Streamlines as a question asks for them: from several seeds, and confined to a plane or a wall if need be.
import { unitEquation } from "../cuts/straddle";
import { call, constant, dotOf } from "../formula/tree";
import { diagonalOf } from "../mesh/measure";
import type { Mesh } from "../mesh/model";
import { add, dot, pointAt, type Vec3 } from "../vector";
import type { Equation } from "../view/values";
import { between, type Task } from "../work";
import { chooseReferences } from "./domain";
import { AnalysisError, binding, type MeshExpression, type Scope } from "./mesh-expression";
import type { Answers, QuestionOf } from "./questions";
import { centresOf, movedOnto } from "./seeds";
import { simplified } from "./simplify";
import { streamlineTasks, type Course } from "./streamlines";
import { wallsOf } from "./walls";

/** Of the mesh's diagonal: how far the chords between the points that are kept may be from the line. */
const CHORD_TOLERANCE = 1e-5;
const MAX_POINTS = 50_000;

function alongPlane(expression: MeshExpression, plane: Equation): MeshExpression {
  if (expression.nodes.length !== 3) return expression;
  const normal = pointAt(plane, 0).map(constant);
  const across = dotOf(expression.nodes, normal);
  return {
    ...expression,
    nodes: expression.nodes.map((node, c) => call("subtract", node, call("multiply", across, normal[c]))),
  };
}

export function* tracing(whole: Mesh, question: QuestionOf<"streamlines">, given: Scope): Task<Answers["streamlines"]> {
  const { along, from, carry, slice, on, ...options } = question;
  const chosen = on && chooseReferences(whole, on);
  if (chosen && chosen.dimension !== 2) throw new AnalysisError("lines can be confined only to patches of faces");
  const mesh = chosen ? wallsOf(whole) : whole;
  const scope = { ...given, isSmoothed: true, isOnDemand: true, ...(mesh !== whole && { comparedFields: [] }) };
  const vector = yield* between(0, 0.6, binding(mesh, along, scope));
  const carried = carry === undefined ? undefined : yield* between(0.6, 0.8, binding(mesh, carry, scope));
  const admits: Course["admits"] = ({ block, element }) =>
    !chosen || chosen.references.has(mesh.blocks[block].references[element]);

  const plane = slice && unitEquation(slice);
  const faces = chosen && (yield* between(0.8, 0.8, centresOf(mesh, chosen)));
  const placed = (seed: Vec3) =>
    faces ? movedOnto(mesh, faces, seed) : plane ? add(seed, plane, -dot(plane, seed) - plane[3]) : seed;
  const trace = streamlineTasks(plane ? alongPlane(vector, plane) : vector, { carried, admits });
  const [lines, tolerance] = [[], CHORD_TOLERANCE * diagonalOf(mesh)] as [Answers["streamlines"]["lines"], number];
  for (const [n, seed] of from.entries()) {
    const task = trace(placed(seed), { ...options, maxPoints: MAX_POINTS });
    const line = yield* between(0.8 + (0.2 * n) / from.length, 0.8 + (0.2 * (n + 1)) / from.length, task);
    lines.push(simplified(line, tolerance));
  }
  return { lines, smoothed: [...new Set([...vector.smoothedNames, ...(carried?.smoothedNames ?? [])])] };
}
