import type { Step } from "../../core/mesh/model";
import type { Source } from "./io/source";
import type { Upload } from "./upload/upload";

/** The start of a file, from which its format is told. */
export interface Head {
  name: string;
  bytes: Buffer;
  text: string;
}

export interface Format {
  name: string;
  /** How its files usually end. Names never decide the format; they tell a broken file from a stray one. */
  files: string[];
  recognises(head: Head): boolean;
  /** `files` are those of the upload that it recognised, in natural order. Heavy reading belongs in `load`. */
  open(files: Source[], upload: Upload): Step[] | Promise<Step[]>;
}
