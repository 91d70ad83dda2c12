import { Constants } from "@babylonjs/core/Engines/constants";
import type { RenderTargetWrapper } from "@babylonjs/core/Engines/renderTargetWrapper";
import "@babylonjs/core/Engines/WebGPU/Extensions/engine.multiRender";
import type { WebGPUEngine } from "@babylonjs/core/Engines/webgpuEngine";
import type { InternalTexture } from "@babylonjs/core/Materials/Textures/internalTexture";
import { BLEND_MODES, type Blend } from "./blend-modes";
import { Texels } from "./texel";

export interface Size {
  width: number;
  height: number;
}

/** From the bottom left. */
export interface Rectangle extends Size {
  x: number;
  y: number;
}

async function readBytes(engine: WebGPUEngine, texture: InternalTexture, { x, y, width, height }: Rectangle) {
  return (await engine._readTexturePixels(texture, width, height, -1, 0, null, true, true, x, y)).buffer;
}

/** Where the geometry passes leave their texels: two words of four, which is all that the default limits allow. */
export class TexelTarget {
  private readonly target: RenderTargetWrapper;

  constructor(
    private readonly engine: WebGPUEngine,
    readonly size: Size,
  ) {
    const both = (value: number) => [value, value];
    this.target = engine.createMultipleRenderTarget(
      size,
      {
        textureCount: 2,
        types: both(Constants.TEXTURETYPE_UNSIGNED_INTEGER),
        formats: both(Constants.TEXTUREFORMAT_RGBA_INTEGER),
        samplingModes: both(Constants.TEXTURE_NEAREST_SAMPLINGMODE),
        generateDepthTexture: true,
        depthTextureFormat: Constants.TEXTUREFORMAT_DEPTH32_FLOAT,
      },
      true,
    );
  }

  get textures(): Record<"looks" | "identities" | "depths", InternalTexture> {
    const [looks, identities, depths] = this.target.textures as InternalTexture[];
    return { looks, identities, depths };
  }

  /** When only the texels are kept, whatever is drawn covers them. */
  fill(draw: () => void, keeps: "nothing" | "texels" | "texels and depths" = "nothing"): void {
    const { engine } = this;
    engine.bindFramebuffer(this.target, 0, undefined, undefined, true);
    if (keeps !== "texels and depths") engine.clear({ r: 0, g: 0, b: 0, a: 0 }, keeps === "nothing", true);
    engine.setState(false);
    engine.setDepthBuffer(true);
    draw();
    engine.unBindMultiColorAttachmentFramebuffer(this.target, true);
  }

  /** In a frame, outside any pass. Babylon has no call that copies a texture of whole numbers or of depths. */
  copyFrom(source: TexelTarget): void {
    const own = ({ _hardwareTexture }: InternalTexture) => ({
      texture: _hardwareTexture?.underlyingResource as GPUTexture,
    });
    const [from, to] = [source, this].map(({ textures }) => Object.values(textures).map(own));
    from.forEach((texture, n) => this.engine._renderEncoder.copyTextureToTexture(texture, to[n], this.size));
  }

  async read(rectangle: Rectangle = { x: 0, y: 0, ...this.size }): Promise<Texels> {
    const read = (texture: InternalTexture) => readBytes(this.engine, texture, rectangle);
    return new Texels(...(await Promise.all([read(this.textures.looks), read(this.textures.identities)])));
  }

  dispose(): void {
    this.target.dispose();
  }
}

/** A picture off the screen. */
export class ColourTarget {
  private readonly target: RenderTargetWrapper;

  constructor(
    private readonly engine: WebGPUEngine,
    private readonly size: Size,
  ) {
    this.target = engine.createRenderTargetTexture(size, { generateDepthBuffer: false, generateMipMaps: false });
  }

  fill(draw: () => void): void {
    this.engine.bindFramebuffer(this.target, 0, undefined, undefined, true);
    draw();
    this.engine.unBindFramebuffer(this.target, true);
  }

  /** RGBA, bottom row first. */
  async read(): Promise<Uint8Array> {
    const texture = this.target.texture as InternalTexture;
    return new Uint8Array(await readBytes(this.engine, texture, { x: 0, y: 0, ...this.size }));
  }

  dispose(): void {
    this.target.dispose();
  }
}

/** Premultiplied colours, with the digits that a sum of many needs. */
export class BlendTarget {
  private readonly target: RenderTargetWrapper;

  constructor(
    private readonly engine: WebGPUEngine,
    size: Size,
  ) {
    const options = { generateDepthBuffer: false, generateMipMaps: false, type: Constants.TEXTURETYPE_HALF_FLOAT };
    this.target = engine.createRenderTargetTexture(size, options);
  }

  get texture(): InternalTexture {
    return this.target.texture as InternalTexture;
  }

  clear(): void {
    this.blend("sum", () => this.engine.clear({ r: 0, g: 0, b: 0, a: 0 }, true, false));
  }

  blend(mode: Blend, draw: () => void): void {
    const { engine } = this;
    engine.bindFramebuffer(this.target, 0, undefined, undefined, true);
    engine.setAlphaMode(BLEND_MODES[mode], true);
    draw();
    engine.setAlphaMode(Constants.ALPHA_DISABLE, true);
    engine.unBindFramebuffer(this.target, true);
  }

  dispose(): void {
    this.target.dispose();
  }
}
