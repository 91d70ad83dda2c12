import type { DataBuffer } from "@babylonjs/core/Buffers/dataBuffer";
import { Constants } from "@babylonjs/core/Engines/constants";
import type { WebGPUEngine } from "@babylonjs/core/Engines/webgpuEngine";

export type Contents = Float32Array | Uint32Array;

/**
 * GPU buffers, found again by the object that they were made from. Whatever a picture did not use is freed after it,
 * so the GPU holds the present picture and nothing else, and a new device fills itself.
 */
export class Buffers {
  private readonly entries = new Map<object, Map<string, { buffer: DataBuffer; isUsed: boolean }>>();

  constructor(private readonly engine: WebGPUEngine) {}

  /** `make` gives the contents, or the size in bytes of a buffer that a shader fills. */
  storage(source: object, variant: string, make: () => Contents | number): DataBuffer {
    return this.find(source, variant, () => {
      const contents = make();
      const isEmpty = typeof contents !== "number" && contents.length === 0;
      return this.engine.createStorageBuffer(isEmpty ? 16 : contents, Constants.BUFFER_CREATIONFLAG_READWRITE, variant);
    });
  }

  /** Writes land before any queued draw runs, so each draw of a frame needs a `variant` of its own. */
  uniform(variant: string, contents: Float32Array): DataBuffer {
    const buffer = this.find(this, variant, () => this.engine.createUniformBuffer(contents, variant));
    this.engine.updateUniformBuffer(buffer, contents);
    return buffer;
  }

  index(variant: string, make: () => Uint32Array): DataBuffer {
    return this.find(this, variant, () => this.engine.createIndexBuffer(make(), false, variant));
  }

  sweep(): void {
    for (const [source, variants] of this.entries) {
      for (const [variant, entry] of variants) {
        if (!entry.isUsed) {
          this.engine._releaseBuffer(entry.buffer);
          variants.delete(variant);
        }
        entry.isUsed = false;
      }
      if (variants.size === 0) this.entries.delete(source);
    }
  }

  private find(source: object, variant: string, create: () => DataBuffer): DataBuffer {
    let variants = this.entries.get(source);
    if (!variants) this.entries.set(source, (variants = new Map()));
    const buffer = variants.get(variant)?.buffer ?? create();
    variants.set(variant, { buffer, isUsed: true });
    return buffer;
  }
}
