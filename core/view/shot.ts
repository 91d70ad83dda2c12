import { z } from "zod";
import { subtract, type Vec3 } from "../vector";
import { axesOf, pivotedOn, withProjection } from "./camera";
import type { Layer } from "./layer-schema";
import { activeSections, newLayer, toLayered, type LayeredView } from "./layers";
import { showsField } from "./legend";
import { MAX_PICTURE_PIXELS, MAX_PICTURE_SIDE, cameraSchema, type Camera, type View } from "./schema";
import { colour, equationSchema, vec3 } from "./values";

const side = z.int().min(1).max(MAX_PICTURE_SIDE);

/** One picture of `curvis render`. */
export const shotSchema = z
  .strictObject({
    name: z.string().optional(),
    eye: vec3.optional(),
    target: vec3.optional(),
    up: vec3.optional(),
    fov: z.number().gt(0).lt(180).optional(),
    ortho: z.number().positive().optional(),
    size: z
      .tuple([side, side])
      .refine(([width, height]) => width * height <= MAX_PICTURE_PIXELS, {
        error: `at most ${MAX_PICTURE_PIXELS / 1e6} million pixels`,
      })
      .default([1280, 720]),
    slice: equationSchema.optional(),
    iso: z.number().optional(),
    field: z.string().optional(),
    step: z.int().min(0).optional(),
    allSteps: z.boolean().default(false),
    out: z.string().min(1).optional(),
    values: z.string().min(1).optional(),
    colourBar: z.boolean().default(false),
    triad: z.boolean().default(false),
    probes: z.boolean().default(false),
    integrals: z.boolean().default(false),
    time: z.boolean().default(false),
    title: z.string().max(200).optional(),
    background: z.union([colour, z.literal("none")], 'expected a colour such as #ff8800, or "none"').default("#ffffff"),
    view: z.union([z.string(), z.record(z.string(), z.unknown())]).optional(),
  })
  .refine(({ fov, ortho }) => fov === undefined || ortho === undefined, { error: "give fov or ortho, not both" })
  .refine(({ step, allSteps }) => step === undefined || !allSteps, { error: "give step or allSteps, not both" })
  .refine(({ out, values }) => out !== undefined || values !== undefined, { error: "give out, values or both" })
  .refine(
    ({ eye, target, up }) =>
      !eye || !target || cameraSchema.safeParse({ eye, target, up: up ?? uprightFor(eye, target) }).success,
    { error: "eye and target must differ, and up must not lie along the line between them" },
  );

export type ShotSpec = z.output<typeof shotSchema>;

/** What the page of `curvis render` offers to the command that drives it. */
export interface RenderPage {
  /** Gives the warnings about the picture. */
  render(shot: ShotSpec, view: LayeredView): Promise<string[]>;
}

function uprightFor(eye: Vec3, target: Vec3): Vec3 {
  const { forward } = axesOf({ eye, target, up: [0, 0, 1] });
  return Math.abs(forward[2]) > 0.999 ? [0, 1, 0] : [0, 0, 1];
}

function withShorthand(view: View, { field, slice, iso }: ShotSpec): View {
  const result = { ...view, field: field ?? view.field };
  if (slice === undefined && iso === undefined) return result;
  return {
    ...result,
    showSurface: false,
    planes: slice
      ? [{ equation: slice, mode: "slice", enabled: true }]
      : view.planes.map((plane) => ({ ...plane, mode: "clip" })),
    isosurfaces: { ...view.isosurfaces, values: iso === undefined ? [] : [iso] },
  };
}

/** A slice or an isosurface takes the place of the layers, in the style of the first that shows a field. */
function withLayers(view: LayeredView, { field, slice, iso }: ShotSpec): LayeredView {
  const layers = view.layers.map((layer) =>
    field === undefined || field === layer.field || layer.dataset ? layer : { ...layer, field, component: null },
  );
  if (slice === undefined && iso === undefined) return { ...view, layers };
  const { field: name = field ?? null, component = null, edges, isolines } = layers.find(showsField) ?? {};
  const style = { field: name, component, edges, isolines };
  const clips = activeSections(view).filter(({ mode }) => mode !== "slice");
  const cuts: Layer[] = slice
    ? [newLayer({ id: "shot-slice", kind: "section", equation: slice, ...style })]
    : clips.map((section) => ({ ...section, mode: "clip" }));
  if (iso !== undefined)
    cuts.push(
      newLayer({ id: "shot-iso", kind: "isosurface", of: { field: name, component }, values: [iso], ...style }),
    );
  return { ...view, layers: cuts };
}

/** A view with a shot's own field, step, slice and isosurface. */
export function withContent(view: View, shot: ShotSpec): LayeredView {
  const layered = view.layers ? withLayers(toLayered(view), shot) : toLayered(withShorthand(view, shot));
  return { ...layered, step: shot.step ?? view.step };
}

/** The view's camera with whatever a shot says of it. `fit` is given when the view has none of its own. */
export function withLens(
  { eye, target, up, fov, ortho }: ShotSpec,
  current: Camera,
  fit: ((from: Vec3, up: Vec3 | undefined, fov: number) => Camera) | null,
): Camera {
  let camera = fit?.(subtract(current.eye, current.target), up, fov ?? current.fov) ?? current;
  if (fov !== undefined || (eye && fit)) camera = withProjection({ ...camera, fov: fov ?? camera.fov }, false);
  if (target) camera = pivotedOn(camera, target);
  if (eye) camera = { ...camera, eye, up: uprightFor(eye, camera.target) };
  const isExact = eye !== undefined || ortho !== undefined;
  return cameraSchema.parse({
    ...camera,
    up: up ?? camera.up,
    ortho: ortho ?? camera.ortho,
    aspect: isExact ? undefined : camera.aspect,
  });
}
