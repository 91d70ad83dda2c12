import type { Layout } from "../../core/element/layout";
import type { Lists, Numbering, PatchBlock } from "../../core/mesh/model";
import { GrowableArray } from "../../core/growable-array";

/** Collects the file's numbers, and stores none while they are consecutive. */
export class NumberingBuilder {
  count = 0;
  private first = 0;
  private listed: GrowableArray<Float64Array> | null = null;

  push(number: number): void {
    if (this.count === 0) this.first = number;
    if (!this.listed && number !== this.first + this.count) {
      this.listed = new GrowableArray(Float64Array, 2 * this.count);
      for (let n = 0; n < this.count; n++) this.listed.push(this.first + n);
    }
    this.listed?.push(number);
    this.count++;
  }

  finish(): Numbering {
    return this.listed?.finish() ?? { first: this.first };
  }
}

/** What every kind of block has for each element. */
export class ElementsBuilder {
  readonly numbers = new NumberingBuilder();
  readonly references = new GrowableArray(Int32Array);

  add(number: number, reference: number): void {
    this.numbers.push(number);
    this.references.push(reference);
  }

  describe(): Pick<PatchBlock, "count" | "numbers" | "references"> {
    return { count: this.numbers.count, numbers: this.numbers.finish(), references: this.references.finish() };
  }
}

export class PatchBuilder extends ElementsBuilder {
  readonly connectivity = new GrowableArray(Uint32Array);

  constructor(readonly layout: Layout) {
    super();
  }

  reserve(elements: number): void {
    this.references.reserve(elements);
    this.connectivity.reserve(elements * this.layout.size);
  }

  finish(): PatchBlock {
    const { layout } = this;
    return { shape: layout.shape, layout, ...this.describe(), connectivity: this.connectivity.finish() };
  }
}

export class ListsBuilder {
  readonly items = new GrowableArray(Uint32Array);
  private readonly starts = new GrowableArray(Uint32Array);

  constructor() {
    this.starts.push(0);
  }

  get count(): number {
    return this.starts.length - 1;
  }

  /** Ends the list made of the items pushed since the last call. */
  close(): void {
    this.starts.push(this.items.length);
  }

  finish(): Lists {
    return { starts: this.starts.finish(), items: this.items.finish() };
  }
}
