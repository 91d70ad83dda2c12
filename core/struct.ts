// A buffer layout with named members, from which both its WGSL declaration and its writer come.

/** In words: the alignment, the numbers in a column, and the columns. */
const TYPES = {
  f32: [1, 1, 1],
  u32: [1, 1, 1],
  vec2f: [2, 2, 1],
  vec2u: [2, 2, 1],
  vec3f: [4, 3, 1],
  vec4f: [4, 4, 1],
  vec4u: [4, 4, 1],
  mat2x3f: [4, 3, 2],
  mat3x3f: [4, 3, 3],
  mat3x4f: [4, 4, 3],
  mat4x4f: [4, 4, 4],
} as const;

/** A type, or an array of it. Three floats in an array need no padding, unlike a `vec3f`. */
type Member = keyof typeof TYPES | readonly [type: keyof typeof TYPES, length: number];
export type Members = Record<string, Member>;

/** Vectors, matrices and arrays are flat lists, by columns, with no padding. A list may end early. */
type ValueOf<Type extends Member> = Type extends "f32" | "u32" ? number : ArrayLike<number>;
export type StructValues<Of extends Members> = { [Name in keyof Of]: ValueOf<Of[Name]> };

/** What can be known of a struct without its members' types. */
export type Layout = Pick<Struct, "name" | "wgsl" | "words" | "offsets">;

const roundUp = (words: number, alignment: number): number => Math.ceil(words / alignment) * alignment;

export class Struct<const Of extends Members = Members> {
  readonly wgsl: string;
  /** The stride in an array, and where each member starts. */
  readonly words: number;
  readonly offsets = {} as Record<keyof Of, number>;
  private readonly members: { name: string; start: number; rows: number; stride: number; isWhole: boolean }[] = [];

  constructor(
    readonly name: string,
    members: Of,
  ) {
    let [end, widest] = [0, 1];
    const lines = Object.entries(members).map(([name, member]) => {
      const [type, length] = typeof member === "string" ? [member, 0] : member;
      const [stride, rows, columns] = TYPES[type];
      const [start, count] = [roundUp(end, stride), columns * (length || 1)];
      [end, widest] = [start + (length || columns > 1 ? count * stride : rows), Math.max(widest, stride)];
      this.offsets[name as keyof Of] = start;
      this.members.push({ name, start, rows, stride, isWhole: type.includes("u") });
      return `  ${name}: ${length ? `array<${type}, ${length}>` : type},\n`;
    });
    this.words = roundUp(end, widest);
    this.wgsl = `struct ${name} {\n${lines.join("")}}\n`;
  }

  /** Writes one at a word of an array that is still all zeros there. */
  write(values: StructValues<Of>, floats: Float32Array = new Float32Array(this.words), at = 0): Float32Array {
    for (const { name, start, rows, stride, isWhole } of this.members) {
      const into = isWhole ? new Uint32Array(floats.buffer, floats.byteOffset, floats.length) : floats;
      const value: number | ArrayLike<number> = values[name];
      if (typeof value === "number") into[at + start] = value;
      else
        for (let n = 0; n < value.length; n++) into[at + start + Math.floor(n / rows) * stride + (n % rows)] = value[n];
    }
    return floats;
  }
}
