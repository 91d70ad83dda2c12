import type { InputError } from "../core/input-error";
import type { Step } from "../core/mesh/model";
import type { Source } from "./io/source";
import type { Upload } from "./upload/upload";

/** The start of a file, from which its format is told. */
export interface Head {
  name: string;
  bytes: Buffer;
  text: string;
}

/** Files that seem meant for a format but are not recognised, such as empty ones, each with what is wrong. */
export type Damaged = ReadonlyMap<Source, InputError>;

export interface Format {
  name: string;
  /** How its files usually end. Names never decide the format; they tell a broken file from a stray one. */
  files: string[];
  recognises(head: Head): boolean;
  /** `files` are those of the upload that it recognised, in natural order. Heavy reading belongs in `load`. */
  open(files: Source[], upload: Upload): Step[] | Promise<Step[]>;
  /**
   * For a format that follows .series files and spoils the steps of damaged files itself. It marks those as used.
   * Without it, both are done around `open`.
   */
  openSeries?(files: Source[], damaged: Damaged, upload: Upload): Promise<Step[]>;
}
