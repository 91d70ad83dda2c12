import type { Vec3 } from "../../core/vector";
import type { SnapshotOptions, Viewer } from "../../viewer/types";

const LONGER_SIDE = 640;
/** The shape of a card's picture. */
const CARD = { width: LONGER_SIDE, height: 400 };
const RING = [
  { strokeStyle: "#000", lineWidth: 5 },
  { strokeStyle: "#fff", lineWidth: 2.5 },
];

/** A JPEG in base64, with a ring around `mark`. */
async function takeJpeg(
  viewer: Viewer,
  options: SnapshotOptions,
  mark?: { x: number; y: number } | null,
): Promise<string> {
  // It is shown smaller than it is, and nobody should wait for it.
  const picture = await createImageBitmap(await viewer.snapshot({ ...options, antialias: false }));
  const canvas = Object.assign(document.createElement("canvas"), { width: picture.width, height: picture.height });
  const pen = canvas.getContext("2d", { willReadFrequently: true });
  if (!pen) throw new Error("The browser gave no canvas.");
  pen.drawImage(picture, 0, 0);
  picture.close();
  if (mark) {
    pen.arc(mark.x, mark.y, 11, 0, 2 * Math.PI);
    for (const style of RING) Object.assign(pen, style).stroke();
  }
  return canvas.toDataURL("image/jpeg", 0.85).split(",")[1];
}

export const takeCardThumbnail = (viewer: Viewer): Promise<string> => takeJpeg(viewer, CARD);

/** What the stage shows, in its shape, with the point marked. */
export function takeThumbnail(
  viewer: Viewer,
  { clientWidth, clientHeight }: HTMLElement,
  point: Vec3,
): Promise<string> {
  const scale = Math.min(1, LONGER_SIDE / Math.max(clientWidth, clientHeight));
  const size = { width: Math.round(clientWidth * scale), height: Math.round(clientHeight * scale) };
  const place = viewer.project(point);
  return takeJpeg(viewer, { ...size, colourBar: true }, place && { x: place.x * scale, y: place.y * scale });
}
