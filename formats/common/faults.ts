import { InputError } from "../../core/input-error";
import type { Source } from "../io/source";

/** A fault of the files taken together, such as a limit that they pass. Doing without one step does not mend it. */
export class DatasetError extends InputError {}

/** The files hold solutions only. */
export class MissingMesh extends DatasetError {}

/** For a file that should be of a format, and does not start like one. */
export const damagedFile = ({ name, size }: Source): InputError =>
  new InputError(name, null, size === 0 ? "the file is empty" : "its format cannot be told; it may be truncated");

/** Gives back a fault in the input, and throws any other error on. */
export function asFault(error: unknown): InputError {
  if (error instanceof InputError) return error;
  throw error;
}

export function orFault<Result>(action: () => Result): Result | InputError {
  try {
    return action();
  } catch (error) {
    return asFault(error);
  }
}
