import { add, normalise, subtract, type Vec3 } from "../../core/vector";
import { directionOf, rotated } from "../../core/view/camera";
import type { LayeredView } from "../../core/view/layers";
import type { Camera } from "../../core/view/schema";
import { advance } from "../analysis/chunks";
import type { TaskControl } from "../../core/work";
import type { Capture, SnapshotOptions } from "../types";

export interface VideoOptions extends SnapshotOptions, TaskControl {
  framesPerSecond: number;
}

/** One view for each step. The camera is fixed, so that a mesh that moves is seen to move. */
export const seriesFrames = (view: LayeredView, camera: Camera, steps: number): LayeredView[] =>
  Array.from({ length: steps }, (_, step) => ({ ...view, camera, step }));

/** One turn about the view's up axis or else the camera's, through its target, that loops without a repeated frame. */
export function turntableFrames(view: LayeredView, camera: Camera, frames: number): LayeredView[] {
  const [axis, arm] = [
    view.upAxis ? directionOf(view.upAxis) : normalise(camera.up),
    subtract(camera.eye, camera.target),
  ];
  const turned = (vector: Vec3, frame: number) => rotated(vector, axis, (2 * Math.PI * frame) / frames);
  return Array.from({ length: frames }, (_, frame) => ({
    ...view,
    camera: { ...camera, eye: add(camera.target, turned(arm, frame)), up: turned(camera.up, frame) },
  }));
}

/** Draws each view in full and encodes it: MP4 where the browser has H.264, else WebM. */
export async function recordVideo(
  draw: (view: LayeredView, options: SnapshotOptions) => Promise<Capture>,
  frames: LayeredView[],
  options: VideoOptions,
): Promise<Blob> {
  const media = await import("mediabunny");
  // Encoders want even sides.
  const [width, height] = [options.width, options.height].map((side) => side + (side % 2));
  const codec = await media.getFirstEncodableVideoCodec(["avc", "vp9", "vp8"], { width, height });
  if (!codec) throw new Error(`This browser cannot encode a video of ${width} × ${height} pixels. Try a smaller size.`);
  const format = codec === "avc" ? new media.Mp4OutputFormat() : new media.WebMOutputFormat();
  const output = new media.Output({ format, target: new media.BufferTarget() });
  const source = new media.VideoSampleSource({ codec, bitrate: media.QUALITY_VERY_HIGH });
  output.addVideoTrack(source, { frameRate: options.framesPerSecond });
  await output.start();
  try {
    for (const [frame, view] of frames.entries()) {
      advance(options, frame, frames.length);
      const { colours } = await draw(view, { ...options, width, height });
      const timing = { timestamp: frame / options.framesPerSecond, duration: 1 / options.framesPerSecond };
      const sample = new media.VideoSample(colours, {
        format: "RGBX",
        codedWidth: width,
        codedHeight: height,
        ...timing,
      });
      await source.add(sample).finally(() => sample.close());
    }
    await output.finalize();
  } catch (error) {
    await output.cancel();
    throw error;
  }
  return new Blob([output.target.buffer as ArrayBuffer], { type: format.mimeType });
}
