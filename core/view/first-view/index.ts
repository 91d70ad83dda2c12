// What a dataset shows before anyone has chosen a view. It depends on the index and one manifest alone, so every window
// and the server arrive at the same one.
import type { DatasetIndex, Manifest } from "../../dataset/manifest";
import { AXES, type Box, type Vec3 } from "../../vector";
import type { LayerInput } from "../layer-schema";
import type { ViewInput } from "../schema";
import { findBody, isWall } from "./body";
import { bodyFraming, faceOnFraming, surroundingsOf, type Framing } from "./cameras";
import { Domain } from "./domain";
import { firstField, physicsOf, type Physics } from "./fields";
import { axesAcross, faceOnDirection } from "./flatness";
import { bodyLayers, wholeLayer } from "./layers";
import { firstStep } from "./step";

export { firstStep };

type Opening = Framing & { layers: LayerInput[] };

/** The room around an aerofoil in a far field, or the like. Null if the mesh has no such body. */
function closeUpIn2d({ box, references, planeNormal }: Manifest, from: Vec3, physics: Physics): Box | null {
  const axes = axesAcross(from);
  if (!axes) return null;
  const domain = new Domain(box, axes);
  const boundary = references.filter(({ dimension }) => dimension === (planeNormal ? 1 : 2));
  const body = findBody(domain, boundary, physics);
  return body && surroundingsOf(body, domain);
}

function faceOn(manifest: Manifest, from: Vec3, physics: Physics): Opening {
  // The viewer turns to a planar mesh by itself.
  const framed = closeUpIn2d(manifest, from, physics) ?? (manifest.planeNormal ? null : manifest.box);
  const field = firstField(manifest, physics === "flow" ? "velocity" : null);
  return { ...faceOnFraming(from, framed), layers: [wholeLayer(manifest, field)] };
}

function inSpace(manifest: Manifest, physics: Physics): Opening {
  const faces = manifest.references.filter(({ dimension }) => dimension === 2);
  const body = findBody(new Domain(manifest.box, AXES), faces, physics);
  // The velocity is 0 all over a wall.
  const field = firstField(manifest, body || faces.some(isWall) ? "pressure" : null);
  if (body) return { ...bodyFraming(body), layers: bodyLayers(manifest, body, field) };
  return { camera: null, upAxis: "z", layers: [wholeLayer(manifest, field)] };
}

/** `manifest` is that of the step that `firstStep` gives. */
export function firstView(index: DatasetIndex, manifest: Manifest): ViewInput {
  const physics = physicsOf(index.format, manifest.fields);
  const from = faceOnDirection(manifest);
  const opening = from ? faceOn(manifest, from, physics) : inSpace(manifest, physics);
  return { step: firstStep(index), ...opening, home: opening.camera };
}
