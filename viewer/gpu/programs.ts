import type { DataBuffer } from "@babylonjs/core/Buffers/dataBuffer";
import { ComputeShader } from "@babylonjs/core/Compute/computeShader";
import { Constants } from "@babylonjs/core/Engines/constants";
import "@babylonjs/core/Engines/WebGPU/Extensions/engine.computeShader";
import type { WebGPUEngine } from "@babylonjs/core/Engines/webgpuEngine";
import { DrawWrapper } from "@babylonjs/core/Materials/drawWrapper";
import type { Effect } from "@babylonjs/core/Materials/effect";
import { ShaderLanguage } from "@babylonjs/core/Materials/shaderLanguage";
import type { InternalTexture } from "@babylonjs/core/Materials/Textures/internalTexture";
import type { RenderSource } from "../../shaders/programs";

/** By the names that the WGSL gives them. */
export type Bindings = Record<string, DataBuffer | undefined>;

/** One of our WGSL materials. It has no vertex buffers: vertices are pulled from storage by their index. */
export class Material {
  private constructor(
    private readonly engine: WebGPUEngine,
    private readonly wrapper: DrawWrapper,
  ) {}

  static compile(engine: WebGPUEngine, { vertex, fragment }: RenderSource): Promise<Material> {
    return new Promise((resolve, reject) => {
      const wrapper = new DrawWrapper(engine);
      wrapper.effect = engine.createEffect(
        { vertexSource: vertex, fragmentSource: fragment },
        {
          attributes: [],
          uniformsNames: [],
          samplers: [],
          defines: "",
          fallbacks: null,
          shaderLanguage: ShaderLanguage.WGSL,
          onCompiled: () => resolve(new Material(engine, wrapper)),
          onError: (_, errors) => reject(new Error(errors)),
        },
        engine,
      );
    });
  }

  drawTriangles(count: number, bindings: Bindings, textures: Record<string, InternalTexture> = {}): void {
    this.bind(bindings);
    for (const [name, texture] of Object.entries(textures)) this.engine._bindTexture(0, texture, name);
    this.engine.drawArraysType(Constants.MATERIAL_TriangleFillMode, 0, 3 * count);
  }

  /** `index` comes from `rectangleIndices`. */
  drawRectangles(count: number, bindings: Bindings, index: DataBuffer): void {
    this.bind(bindings);
    this.engine.bindBuffers({}, index, this.wrapper.effect as Effect);
    this.engine.drawElementsType(Constants.MATERIAL_TriangleFillMode, 0, 6 * count);
  }

  private bind(bindings: Bindings): void {
    this.engine.enableEffect(this.wrapper);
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
  static compile(engine: WebGPUEngine, source: string): Promise<Kernel> {
    const names: string[] = [];
    const computeSource = source.replace(
      /^var<(?:uniform|storage)[^>]*> (\w+)/gm,
      (declaration, name: string) => `@group(0) @binding(${names.push(name) - 1}) ${declaration}`,
    );
    const bindingsMapping = Object.fromEntries(names.map((name, binding) => [name, { group: 0, binding }]));
    const shader = new ComputeShader("kernel", engine, { computeSource }, { bindingsMapping });
    return new Promise((resolve, reject) => {
      shader.onCompiled = () => resolve(new Kernel(shader, names));
      shader.onError = (_, errors) => reject(new Error(errors));
      shader.isReady();
    });
  }

  run(workgroups: number, bindings: Bindings): void {
    for (const name of this.names) this.shader.setStorageBuffer(name, bindings[name] as DataBuffer);
    this.shader.dispatch(workgroups);
  }
}
