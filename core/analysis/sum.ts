/** A sum of values times the measures that they stand for. */
export class Sum {
  measure = 0;
  /** Of the part where some component is not a number, which the other sums leave out. */
  undefinedMeasure = 0;
  /** For each component: the integral, that of its size, and an estimate of the quadrature's error. */
  readonly integral: Float64Array;
  readonly size: Float64Array;
  readonly error: Float64Array;

  constructor(components: number) {
    [this.integral, this.size, this.error] = [0, 1, 2].map(() => new Float64Array(components));
  }

  addPoint(values: number[], measure: number): void {
    if (!(measure > 0 && measure < Infinity)) return;
    if (values.some(Number.isNaN)) {
      this.undefinedMeasure += measure;
      return;
    }
    this.measure += measure;
    for (let c = 0; c < values.length; c++) {
      this.integral[c] += measure * values[c];
      this.size[c] += measure * Math.abs(values[c]);
    }
  }

  add(other: Sum): void {
    this.measure += other.measure;
    this.undefinedMeasure += other.undefinedMeasure;
    for (let c = 0; c < this.integral.length; c++) {
      this.integral[c] += other.integral[c];
      this.size[c] += other.size[c];
      this.error[c] += other.error[c];
    }
  }

  /** The mean size of the largest component. */
  get meanSize(): number {
    return Math.max(...this.size) / this.measure || 0;
  }

  /**
   * Takes its distance from the sum of a coarser rule for its error. True if that is within a share of its size, or
   * within the rounding of an integrand that is `typical` elsewhere.
   */
  agreesWith(coarser: Sum, tolerance: number, typical: number): boolean {
    this.integral.forEach((value, c) => (this.error[c] = Math.abs(value - coarser.integral[c])));
    const isMeasured = Math.abs(this.measure - coarser.measure) <= tolerance * this.measure;
    const noise = 1e-13 * this.measure * Math.max(typical, this.meanSize);
    return isMeasured && this.error.every((error, c) => error <= tolerance * this.size[c] + noise);
  }
}
