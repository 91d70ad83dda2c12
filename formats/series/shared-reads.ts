import type { Step } from "../../core/mesh/model";
import { expectFewRereads } from "../common/proportion";
import type { Source } from "../io/source";

/** Opening a file costs about as much as reading this many bytes. */
const LEAST_BYTES = 4096;

/** Gives steps of the very same files one `load`, and bounds how often the others read a file again. */
export class SharedReads {
  private readonly loads = new Map<string, Step["load"]>();
  private readonly seen = new Set<Source>();
  private readonly steadyBytes: number;
  private bytes = 0;
  private size = 0;

  /** `steady` are the files that every step reads, and `name` is the one to blame. */
  constructor(
    private readonly name: string,
    steady: readonly Source[],
  ) {
    this.steadyBytes = this.count(steady);
  }

  private count(files: readonly Source[]): number {
    let bytes = 0;
    for (const file of files) {
      const size = Math.max(file.size, LEAST_BYTES);
      bytes += size;
      if (!this.seen.has(file)) this.size += size;
      this.seen.add(file);
    }
    return bytes;
  }

  /** Steps with one `key` have the same files. */
  share(key: string, filesOf: () => readonly Source[], load: Step["load"]): Step["load"] {
    const known = this.loads.get(key);
    if (known) return known;
    this.bytes += this.steadyBytes + this.count(filesOf());
    this.loads.set(key, load);
    return load;
  }

  /** Call once all steps are shared. */
  check(): void {
    expectFewRereads(this.name, this.bytes, this.size);
  }
}
