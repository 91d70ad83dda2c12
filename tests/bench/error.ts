import { execFileSync } from "node:child_process";
import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { CURVIS } from "../server/support/server";
import { wave } from "./meshes";
import { CUBE } from "./plan";

/** Of the picture. The cube and its slices fill far more. */
const LEAST_DRAWN = 0.1;

/** Against the wave itself, at every pixel of the surface or, with `flags`, of a slice. It throws on a failed picture. */
export function errorOf(folder, files, ...flags) {
  const path = join(folder, "values.npy");
  const view = ["--size", "400,300", "--eye", CUBE.camera.eye.join()];
  execFileSync(process.execPath, [CURVIS, "render", ...files, ...flags, ...view, "--values", path]);
  const bytes = readFileSync(path);
  rmSync(path);
  const pixels = new Float64Array(new Uint8Array(bytes.subarray(10 + bytes.readUInt16LE(8))).buffer);
  let [worst, drawn] = [0, 0];
  for (let at = 0; at < pixels.length; at += 4) {
    if (Number.isNaN(pixels[at])) continue;
    drawn++;
    worst = Math.max(worst, Math.abs(pixels[at + 3] - wave(...pixels.subarray(at, at + 3))));
  }
  if (drawn < (LEAST_DRAWN * pixels.length) / 4) throw new Error(`Only ${drawn} pixels were drawn.`);
  if (Number.isNaN(worst)) throw new Error("Some pixels have no value.");
  return worst;
}
