import { Constants } from "@babylonjs/core/Engines/constants";
import type { WebGPUEngine } from "@babylonjs/core/Engines/webgpuEngine";
import type { Effect } from "@babylonjs/core/Materials/effect";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh";
import { BLEND_MODES, type Blend } from "./blend-modes";
import { BlendTarget, ColourTarget, TexelTarget } from "./targets";

/** What a material draws into: a `TexelTarget`, a `ColourTarget`, the canvas or a `BlendTarget`. A pipeline serves only one. */
export type Destination = "texels" | "picture" | "canvas" | Blend;

/** All that Babylon reads of a mesh when it is told the winding. Our materials have neither mesh nor vertex buffers. */
const NO_MESH = { geometry: { getVertexBuffers: () => ({}), getIndexBuffer: () => null } } as unknown as AbstractMesh;
const [COUNTER_CLOCKWISE, CLOCKWISE] = [1, 2];
const PIXEL = { width: 1, height: 1 };

/**
 * Puts a render pipeline in Babylon's cache, without blocking the GPU. The state must be exactly that of the later
 * draw, which would otherwise make a pipeline of its own, synchronously.
 */
export async function createPipeline(engine: WebGPUEngine, effect: Effect, destination: Destination): Promise<void> {
  const state = {
    effect,
    mesh: NO_MESH,
    cullEnabled: false,
    depthTest: destination === "texels",
    depthCompare: Constants.GEQUAL,
    // Babylon draws upside down into a texture.
    frontFace: destination === "canvas" ? COUNTER_CLOCKWISE : CLOCKWISE,
  };
  let creations: Promise<unknown>[] = [];
  if (destination === "canvas") {
    // Binding the canvas would blank it, so its formats are named.
    const colorFormat = navigator.gpu.getPreferredCanvasFormat();
    creations = engine.createRenderPipelineAsync({ ...state, colorFormat, depthStencilFormat: "depth32float" });
  } else if (destination === "under" || destination === "sum") {
    // Babylon goes back to the engine's own mode before it makes the pipeline, so that must be the one too.
    const target = new BlendTarget(engine, PIXEL);
    const alphaMode = BLEND_MODES[destination];
    target.blend(destination, () => (creations = engine.createRenderPipelineAsync({ ...state, alphaMode })));
    target.dispose();
    engine.setDepthWrite(true);
  } else {
    // No option names two attachments, or the lack of a depth buffer: Babylon takes those from what is bound.
    const target = destination === "texels" ? new TexelTarget(engine, PIXEL) : new ColourTarget(engine, PIXEL);
    target.fill(() => (creations = engine.createRenderPipelineAsync(state)));
    // Babylon frees the textures only after the next frame, which submits this pass.
    target.dispose();
  }
  await Promise.all(creations);
}
