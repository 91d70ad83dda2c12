import { dirname, extname, resolve } from "node:path";
import type { z } from "zod";
import { withSmooth } from "../../core/dataset/added-fields";
import type { DatasetIndex } from "../../core/dataset/manifest";
import { InputError } from "../../core/input-error";
import type { LayeredView } from "../../core/view/layers";
import { SCALED_JACOBIAN, viewSchema } from "../../core/view/schema";
import { shotSchema, withContent, type ShotSpec } from "../../core/view/shot";
import { isLoneWord, readText } from "./input";

export interface PlannedShot {
  spec: ShotSpec;
  view: LayeredView;
  label: string;
}

export const causeOf = ({ issues: [{ path, message }] }: z.ZodError): string =>
  (path.length > 0 ? `${path.join(".")}: ` : "") + message;

export function parseJson(name: string, text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const { message } = error as Error;
    const position = /at position (\d+)/.exec(message);
    const place = position && `line ${text.slice(0, Number(position[1])).split("\n").length}`;
    throw new InputError(name, place, `not valid JSON: ${message.replace(/ in JSON at position.*/, "")}`);
  }
}

/** `folder` is where the path of a saved view starts from. */
export function planShot(spec: ShotSpec, source: string, label: string, folder: string): PlannedShot {
  const path = typeof spec.view === "string" ? resolve(folder, spec.view) : null;
  const view = viewSchema.safeParse(path ? parseJson(path, readText(path)) : (spec.view ?? {}));
  if (!view.success) throw new InputError(path ?? source, path ? null : `${label}, view`, causeOf(view.error));
  return { spec, view: withContent(view.data, spec), label };
}

/** `defaults` are the flags, which each shot may override. */
export function readShots(path: string, defaults: object): PlannedShot[] {
  const parsed = parseJson(path, readText(path));
  const list: unknown[] = Array.isArray(parsed) ? parsed : [parsed];
  if (list.length === 0) throw new InputError(path, null, "the list of shots is empty");
  return list.map((shot, n) => {
    const spec = shotSchema.safeParse(typeof shot === "object" ? { ...defaults, ...shot } : shot);
    if (!spec.success) throw new InputError(path, `shot ${n + 1}`, causeOf(spec.error));
    return planShot(spec.data, path, spec.data.name ?? `shot ${n + 1}`, dirname(path));
  });
}

/** The number goes where the path has {step}, or else before its extension. It is padded, so that names sort. */
function numbered(path: string | undefined, step: number): string | undefined {
  const number = String(step).padStart(4, "0");
  if (path === undefined || path.includes("{step}")) return path?.replaceAll("{step}", number);
  return `${path.slice(0, path.length - extname(path).length)}-${number}${extname(path)}`;
}

/** A shot of all steps stands for one shot of each. */
export function eachStep(shot: PlannedShot, steps: number): PlannedShot[] {
  const { spec, view, label } = shot;
  if (!spec.allSteps) return [shot];
  return Array.from({ length: steps }, (_, step) => ({
    spec: { ...spec, out: numbered(spec.out, step), values: numbered(spec.values, step) },
    view: { ...view, step },
    label: `${label}, step ${step}`,
  }));
}

/** A shot's field that is not the name of one is an expression, which becomes a derived field of that name. */
export function withExpression(shot: PlannedShot, { steps }: DatasetIndex): PlannedShot {
  const {
    spec: { field },
    view,
  } = shot;
  const names = [...withSmooth(steps.at(view.step)?.fields ?? []), ...view.derived].map(({ name }) => name);
  if (field === undefined || isLoneWord(field) || [SCALED_JACOBIAN, ...names].includes(field)) return shot;
  return { ...shot, view: { ...view, derived: [...view.derived, { name: field, expression: field }] } };
}
