import type { Vec3 } from "../../core/vector";

export const TEXEL_KINDS = { face: 0, line: 1, node: 2, controlPoint: 3 };

/** What a geometry pass left at a pixel; shaders/shared/texel.wgsl packs it. */
export interface Texel {
  /** Its place among the scene's items. */
  item: number;
  patch: number;
  kind: number;
  /** The reference point, to three digits. */
  at: Vec3;
  /** In scene units. */
  depth: number;
  /** In pixels, to the right and upwards: from the pixel's centre to the point that it shows. */
  miss: [x: number, y: number];
  /** As encoded for the GPU; NaN when there is none. */
  value: number;
}

/** A rectangle of texels, bottom row first. */
export class Texels {
  private readonly looks: Float32Array;
  private readonly lookWords: Uint32Array;
  private readonly identities: Uint32Array;

  constructor(looks: ArrayBufferLike, identities: ArrayBufferLike) {
    this.looks = new Float32Array(looks);
    this.lookWords = new Uint32Array(looks);
    this.identities = new Uint32Array(identities);
  }

  /** NaN on the background too. */
  valueAt(pixel: number): number {
    const value = this.looks[4 * pixel];
    return this.identities[4 * pixel + 2] !== 0 && Math.abs(value) < 1e38 ? value : NaN;
  }

  /** Takes the texels of a see-through sheet where there are no others, and wherever they are of a dense item. */
  cover(front: Texels, isDense: (item: number) => boolean): void {
    for (let at = 0; at < this.identities.length; at += 4) {
      const draw = front.identities[at + 2] & 0xffff;
      if (draw === 0 || (this.identities[at + 2] !== 0 && !isDense(draw - 1))) continue;
      this.lookWords.set(front.lookWords.subarray(at, at + 4), at);
      this.identities.set(front.identities.subarray(at, at + 4), at);
    }
  }

  at(pixel: number): Texel | null {
    const [, patch, draw, place] = this.identities.subarray(4 * pixel, 4 * pixel + 4);
    if (!draw) return null;
    const missAlong = (axis: number) => (((this.lookWords[4 * pixel + 1] >>> (9 * axis)) & 511) - 256) / 1024;
    return {
      item: (draw & 0xffff) - 1,
      patch: patch & 0xffffff,
      kind: place >>> 30,
      at: [(place & 1023) / 1023, ((place >>> 10) & 1023) / 1023, ((place >>> 20) & 1023) / 1023],
      depth: this.looks[4 * pixel + 2],
      miss: [missAlong(0), missAlong(1)],
      value: this.valueAt(pixel),
    };
  }
}
