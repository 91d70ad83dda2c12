import { InputError } from "../../core/input-error";

/** Placing an error costs up to a block of reading, so a file made of nothing but faults is refused. */
const MAX_FAULTS = 100;

/** Collects the errors of those parts of a file that can be left out, such as one view among several. */
export class Faults {
  readonly errors: InputError[] = [];

  /** The result of `read`, or undefined when the input is at fault. */
  attempt<Result>(read: () => Result): Result | undefined {
    try {
      return read();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      if (this.errors.push(error) > MAX_FAULTS) throw this.errors[0];
      return undefined;
    }
  }

  /** For when nothing good remains. */
  throwFirst(): void {
    if (this.errors.length > 0) throw this.errors[0];
  }

  /** `part` reads like "A view". */
  warnings(part: string): string[] {
    return this.errors.map(({ message }) => `${part} is left out: ${message}.`);
  }
}
