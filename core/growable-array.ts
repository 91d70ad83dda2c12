type NumberArray = Float64Array | Uint32Array | Int32Array;

/** A typed array for items whose count is not known beforehand. */
export class GrowableArray<Items extends NumberArray> {
  length = 0;
  items: Items;

  constructor(
    private readonly Type: new (length: number) => Items,
    capacity = 16,
  ) {
    this.items = new Type(capacity);
  }

  /** Makes room for `count` more items. */
  reserve(count: number): void {
    if (this.length + count <= this.items.length) return;
    const larger = new this.Type(Math.max(this.length + count, Math.ceil(1.5 * this.items.length)));
    larger.set(this.items);
    this.items = larger;
  }

  push(value: number): void {
    if (this.length === this.items.length) this.reserve(1);
    this.items[this.length++] = value;
  }

  /** The items, copied only when much room is left over. */
  finish(): Items {
    const { items, length } = this;
    return (length < 0.9 * items.length ? items.slice(0, length) : items.subarray(0, length)) as Items;
  }
}
