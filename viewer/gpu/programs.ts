import type { DataBuffer } from "@babylonjs/core/Buffers/dataBuffer";
import { ComputeShader } from "@babylonjs/core/Compute/computeShader";
import type { ComputeEffect } from "@babylonjs/core/Compute/computeEffect";
import { Constants } from "@babylonjs/core/Engines/constants";
import "@babylonjs/core/Engines/WebGPU/Extensions/engine.computeShader";
import type { WebGPUComputePipelineContext } from "@babylonjs/core/Engines/WebGPU/webgpuComputePipelineContext";
import type { WebGPUEngine } from "@babylonjs/core/Engines/webgpuEngine";
import { DrawWrapper } from "@babylonjs/core/Materials/drawWrapper";
import type { Effect } from "@babylonjs/core/Materials/effect";
import { ShaderLanguage } from "@babylonjs/core/Materials/shaderLanguage";
import type { InternalTexture } from "@babylonjs/core/Materials/Textures/internalTexture";
import type { RenderSource } from "../../shaders/generators/programs";
import { createPipeline, type Destination } from "./pipelines";

/** By the names that the WGSL gives them. */
export type Bindings = Record<string, DataBuffer | undefined>;
export type Textures = Record<string, InternalTexture>;

/** Babylon gives one effect to all who ask for the same source, and calls the `onCompiled` of only the first. */
const whenProcessed = (effect: Effect): Promise<void> =>
  new Promise((resolve, reject) => {
    const fail = () => reject(new Error(effect.getCompilationError()));
    if (effect.isReady()) return resolve();
    if (effect.getCompilationError()) return fail();
    effect.onCompileObservable.addOnce(() => resolve());
    effect.onErrorObservable.addOnce(fail);
  });

/** One of our WGSL materials. It has no vertex buffers: vertices are pulled from storage by their index. */
export class Material {
  private constructor(
    private readonly engine: WebGPUEngine,
    private readonly wrapper: DrawWrapper,
  ) {}

  static async compile(
    engine: WebGPUEngine,
    { vertex, fragment }: RenderSource,
    destination: Destination,
  ): Promise<Material> {
    const effect = engine.createEffect(
      { vertexSource: vertex, fragmentSource: fragment },
      {
        attributes: [],
        uniformsNames: [],
        samplers: [],
        defines: "",
        fallbacks: null,
        shaderLanguage: ShaderLanguage.WGSL,
        onCompiled: null,
        onError: null,
      },
      engine,
    );
    await whenProcessed(effect);
    const wrapper = new DrawWrapper(engine);
    wrapper.effect = effect;
    await createPipeline(engine, effect, destination);
    return new Material(engine, wrapper);
  }

  drawTriangles(count: number, bindings: Bindings, textures?: Textures): void {
    this.bind(bindings, textures);
    this.engine.drawArraysType(Constants.MATERIAL_TriangleFillMode, 0, 3 * count);
  }

  /** One triangle over the whole target. */
  drawScreen(bindings: Bindings, textures: Textures): void {
    this.engine.setState(false);
    this.engine.setDepthBuffer(false);
    this.drawTriangles(1, bindings, textures);
  }

  /** `index` comes from `rectangleIndices`. */
  drawRectangles(count: number, bindings: Bindings, index: DataBuffer, textures?: Textures): void {
    this.bind(bindings, textures);
    this.engine.bindBuffers({}, index, this.wrapper.effect as Effect);
    this.engine.drawElementsType(Constants.MATERIAL_TriangleFillMode, 0, 6 * count);
  }

  private bind(bindings: Bindings, textures: Textures = {}): void {
    this.engine.enableEffect(this.wrapper);
    for (const [name, texture] of Object.entries(textures)) this.engine._bindTexture(0, texture, name);
    for (const [name, buffer] of Object.entries(bindings))
      if (buffer) this.engine.bindUniformBufferBase(buffer, 0, name);
  }
}

const RECTANGLE = [0, 1, 2, 1, 3, 2];

/** Two triangles from each four vertices, which saves a third of the vertex work. */
export function rectangleIndices(count: number): Uint32Array {
  const indices = new Uint32Array(6 * count);
  for (let n = 0; n < indices.length; n++) indices[n] = 4 * Math.floor(n / 6) + RECTANGLE[n % 6];
  return indices;
}

export class Kernel {
  private constructor(
    private readonly shader: ComputeShader,
    private readonly names: string[],
  ) {}

  /** Babylon numbers the bindings of a material but not of a compute shader, so that is done here. */
  static async compile(engine: WebGPUEngine, source: string): Promise<Kernel> {
    const names: string[] = [];
    const computeSource = source.replace(
      /^var<(?:uniform|storage)[^>]*> (\w+)/gm,
      (declaration, name: string) => `@group(0) @binding(${names.push(name) - 1}) ${declaration}`,
    );
    const bindingsMapping = Object.fromEntries(names.map((name, binding) => [name, { group: 0, binding }]));
    const shader = new ComputeShader("kernel", engine, { computeSource }, { bindingsMapping });
    const effect = await new Promise<ComputeEffect>((resolve, reject) => {
      shader.onCompiled = resolve;
      shader.onError = (_, errors) => reject(new Error(errors));
      shader.isReady();
    });
    // Babylon has no call for this. Its first dispatch makes a pipeline synchronously, unless it finds one here.
    const context = effect.getPipelineContext() as WebGPUComputePipelineContext;
    const compute = context.stage as GPUProgrammableStage;
    context.computePipeline = await engine._device.createComputePipelineAsync({ layout: "auto", compute });
    return new Kernel(shader, names);
  }

  run(workgroups: number, bindings: Bindings): void {
    for (const name of this.names) this.shader.setStorageBuffer(name, bindings[name] as DataBuffer);
    this.shader.dispatch(workgroups);
  }
}
