import { posix } from "node:path";
import { InputError } from "../../core/input-error";
import { folderName, type Source } from "../io/source";
import type { Upload } from "../upload/upload";

const CASE_PREFIX = /^(?:<case>|<(system|constant)>|\$FOAM_CASE|\$\{FOAM_CASE\})(?:\/|$)/;

/** Finds the files that a case includes, among those of the upload. */
export class Includes {
  private readonly byName: Map<string, Source>;
  private readonly found = new Set<Source>();

  constructor(
    private readonly upload: Upload,
    private readonly root: string,
  ) {
    this.byName = new Map(upload.files.map((file) => [file.name, file]));
  }

  /** `expand` replaces the variables of the dictionary in the part of the path that does not name the case. */
  find(from: Source, written: string, expand: (text: string) => string): Source | undefined {
    const prefix = CASE_PREFIX.exec(written);
    const path = expand(written.slice(prefix?.[0].length ?? 0)).replaceAll("\\", "/");
    const name = prefix ? posix.join(this.root, prefix[1] ?? "", path) : posix.join(folderName(from.name), path);
    const isAbsolute = !prefix && /^(\/|[a-z]:\/)/i.test(path);
    const file = this.byName.get(name.replace(/\.gz$/, "")) ?? this.standIn(from, isAbsolute ? path : name, isAbsolute);
    if (file) this.found.add(file);
    return file;
  }

  wasIncluded(file: Source): boolean {
    return this.found.has(file);
  }

  /**
   * Cases are full of namesakes, such as 0.orig/include/x beside 0/include/x. So a file stands in for another only where
   * the path cannot hold: it is another machine's, the files were dropped without folders, or only letter case differs.
   */
  private standIn(from: Source, path: string, isAbsolute: boolean): Source | undefined {
    const folder = folderName(from.name);
    try {
      const file = this.upload.follow(
        from,
        isAbsolute || folder === "" ? path : posix.relative(`/${folder}`, `/${path}`),
      );
      return isAbsolute || folder === "" || file.name.toLowerCase() === path.toLowerCase() ? file : undefined;
    } catch (error) {
      if (error instanceof InputError) return undefined;
      throw error;
    }
  }
}
