import { append } from "../../core/groups";
import type { Source } from "../io/source";

/** More than folders may nest, so that only a path made to be long is compared in part. */
const MAX_PARTS = 40;

/** "/a/b" gives "/a/b", then "/b". */
function endsOf(path: string): string[] {
  const parts = path.split("/").slice(1).slice(-MAX_PARTS);
  return parts.map((_, first) => `/${parts.slice(first).join("/")}`);
}

/** Finds files by how their paths end, in any letter case, without going through all that share a base name. */
export class PathIndex {
  private readonly byPath = new Map<string, Source[]>();
  private readonly byEnd = new Map<string, Source[]>();

  constructor(files: readonly Source[]) {
    for (const file of files) {
      const path = `/${file.name.toLowerCase()}`;
      append(this.byPath, path, file);
      for (const end of endsOf(path)) append(this.byEnd, end, file);
    }
  }

  /**
   * The file whose path ends with `wanted` or, from the top or from `folder`, is the longest end of it. None when two
   * do equally well. `wanted` is in lower case and starts with a slash.
   */
  closest(wanted: string, folder: string): Source | undefined {
    const longer = this.byEnd.get(wanted);
    if (longer) return longer.length === 1 ? longer[0] : undefined;
    const prefixes = folder ? ["", `/${folder.toLowerCase()}`] : [""];
    for (const end of endsOf(wanted)) {
      const found = prefixes.flatMap((prefix) => this.byPath.get(prefix + end)?.slice(0, 2) ?? []);
      if (found.length > 0) return found.length === 1 ? found[0] : undefined;
    }
    return undefined;
  }
}
