import type { Vec3 } from "../../core/vector";
import type { Viewer } from "../../viewer/types";

const LONGER_SIDE = 640;

/** A JPEG of what the stage shows, in base64, with a ring around `mark`. */
export async function takeThumbnail(viewer: Viewer, stage: HTMLElement, mark?: Vec3): Promise<string> {
  const scale = Math.min(1, LONGER_SIDE / Math.max(stage.clientWidth, stage.clientHeight));
  const [width, height] = [stage.clientWidth, stage.clientHeight].map((side) => Math.round(side * scale));
  const place = mark && viewer.project(mark);
  const picture = await createImageBitmap(await viewer.snapshot({ width, height, colourBar: Boolean(mark) }));

  const canvas = Object.assign(document.createElement("canvas"), { width, height });
  const pen = canvas.getContext("2d", { willReadFrequently: true });
  if (!pen) throw new Error("The browser gave no canvas.");
  pen.drawImage(picture, 0, 0);
  picture.close();
  if (place) {
    pen.arc(place.x * scale, place.y * scale, 11, 0, 2 * Math.PI);
    for (const style of [
      { strokeStyle: "#000", lineWidth: 5 },
      { strokeStyle: "#fff", lineWidth: 2.5 },
    ]) {
      Object.assign(pen, style).stroke();
    }
  }
  return canvas.toDataURL("image/jpeg", 0.85).split(",")[1];
}
