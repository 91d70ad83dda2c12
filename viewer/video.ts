import { normalise, scale, add, cross, dot, subtract, type Vec3 } from "../core/vector";
import type { Camera, View } from "../core/view/schema";
import { advance, type TaskControl } from "./analysis/chunks";
import type { SnapshotOptions, Viewer } from "./types";

export interface VideoOptions extends SnapshotOptions, TaskControl {
  framesPerSecond: number;
}

/** One view for each step. The camera is fixed, so that a mesh that moves is seen to move. */
export const seriesFrames = (view: View, camera: Camera, steps: number): View[] =>
  Array.from({ length: steps }, (_, step) => ({ ...view, camera, step }));

/** One turn about the camera's upward direction, through its target, that loops without a repeated frame. */
export function turntableFrames(view: View, camera: Camera, frames: number): View[] {
  const [axis, arm] = [normalise(camera.up), subtract(camera.eye, camera.target)];
  const height = scale(axis, dot(arm, axis));
  return Array.from({ length: frames }, (_, frame) => {
    const angle = (2 * Math.PI * frame) / frames;
    const turned: Vec3 = add(scale(subtract(arm, height), Math.cos(angle)), cross(axis, arm), Math.sin(angle));
    return { ...view, camera: { ...camera, eye: add(add(camera.target, height), turned) } };
  });
}

/** Draws each view in full and encodes it: MP4 where the browser has H.264, else WebM. It leaves the last view set. */
export async function recordVideo(viewer: Viewer, frames: View[], options: VideoOptions): Promise<Blob> {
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
      viewer.setView(view);
      const { colours } = await viewer.capture({ width, height, colourBar: options.colourBar });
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
