import { readFileSync } from "node:fs";
import { join } from "node:path";
import jpeg from "jpeg-js";
import { drawFirstView } from "./draw";

const QUALITY = 85;

/** The picture for the card of the dataset whose resources are in this folder, as a JPEG. */
export const drawThumbnail = (resources: string): Buffer =>
  jpeg.encode(
    drawFirstView((name) => new Uint8Array(readFileSync(join(resources, name)))),
    QUALITY,
  ).data;
