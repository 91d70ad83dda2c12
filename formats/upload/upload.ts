import { existsSync, readdirSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, join, posix, resolve, sep } from "node:path";
import { InputError } from "../../core/input-error";
import { baseName, folderName, unreadable, type Source } from "../io/source";
import { groupBy } from "../../core/groups";
import { naturalOrder } from "./names";
import { PathIndex } from "./path-index";
import { MAX_ENTRIES, Unpacker } from "./unpack";

const MAX_FOLDER_DEPTH = 32;
/** What file managers and version control leave in folders and archives. */
const LITTER = /(^|\/)(\._[^/]*|\.DS_Store|Thumbs\.db|desktop\.ini|__MACOSX|\.git)(\/|$)/i;

export interface GatherOptions {
  /** A folder for unpacked archives, which must outlive the series. By default a temporary one, removed on exit. */
  scratch?: string;
  /** The true paths of the files in a folder that are stored under stand-in names, by those names. */
  renamed?: Record<string, string>;
}

/** The files that the user gave, with folders walked and archives unpacked. Readers reach files only through it. */
export class Upload {
  readonly files: Source[] = [];
  readonly warnings: string[] = [];
  onRead?: (bytes: number) => void;
  private readonly warned = new Set<string>();
  private readonly byName = new Map<string, Source>();
  private paths?: PathIndex;
  /** The files that were given one by one, with the folder that each may reach into. */
  private readonly roots = new Map<Source, { folder: string; prefix: string }>();
  private readonly named = new Set<Source>();
  private readonly used = new Set<Source>();
  private readonly standIns = new Map<Source, string>();
  private readonly neighbours = new Map<string, Source>();

  private constructor(readonly name: string) {}

  static async gather(paths: string[], { scratch, renamed = {} }: GatherOptions = {}): Promise<Upload> {
    const upload = new Upload(paths.length === 1 ? basename(resolve(paths[0])) : "the upload");
    const unpacker = new Unpacker(scratch);
    const unique = [...new Set(paths.map((path) => caseFolderOr(resolve(path))))];
    const namesakes = groupBy(unique, (path) => basename(path));
    for (const path of unique) {
      // Files of one name from different folders, such as the steps of a run, keep the folder's name.
      const clashes = namesakes.get(basename(path))?.length !== 1;
      const name = clashes ? `${basename(dirname(path))}/${basename(path)}` : basename(path);
      const stats = attempt(name, () => statSync(path));
      if (!stats.isDirectory() && !stats.isFile()) throw new InputError(name, null, "it is not a file or a folder");
      const given = stats.isFile()
        ? [{ name, path, size: stats.size }]
        : upload.walk(path, unique.length > 1 ? name : "", new Map(Object.entries(renamed)));
      for (const file of given) {
        const contents = (await unpacker.unpack(file)).filter((source) => !LITTER.test(source.name));
        for (const source of contents) upload.add(source);
        if (!stats.isFile() || contents.length !== 1 || !file.name.startsWith(contents[0].name)) continue;
        upload.named.add(contents[0]);
        upload.roots.set(contents[0], { folder: dirname(path), prefix: folderName(name) });
      }
    }
    upload.files.sort((a, b) => naturalOrder(a.name, b.name));
    return upload;
  }

  private add(source: Source): void {
    source.onRead = (bytes) => this.onRead?.(bytes);
    this.files.push(source);
    if (!this.byName.has(source.name)) this.byName.set(source.name, source);
  }

  private walk(root: string, rootName: string, renamed: Map<string, string>): Source[] {
    const found: Source[] = [];
    const visit = (folder: string, prefix: string, depth: number): void => {
      if (depth > MAX_FOLDER_DEPTH) throw new InputError(prefix, null, `folders nest over ${MAX_FOLDER_DEPTH} deep`);
      for (const entry of attempt(prefix || this.name, () => readdirSync(folder, { withFileTypes: true }))) {
        const [path, onDisk] = [join(folder, entry.name), posix.join(prefix, entry.name)];
        const name = renamed.get(onDisk) ?? onDisk;
        if (LITTER.test(name)) continue;
        if (entry.isDirectory()) visit(path, name, depth + 1);
        else {
          const file = fileWithin(root, path, name);
          if (file) found.push(file);
          else this.warn(`${name} is left out: it is not a plain file inside the folder.`);
        }
        if (found.length > MAX_ENTRIES) throw new InputError(this.name, null, `it holds over ${MAX_ENTRIES} files`);
      }
    };
    visit(root, rootName, 0);
    return found;
  }

  /** Of all the files, with those that were found beside one. */
  get size(): number {
    return [...this.files, ...this.neighbours.values()].reduce((sum, file) => sum + file.size, 0);
  }

  warn(warning: string): void {
    if (!this.warned.has(warning)) this.warnings.push(warning);
    this.warned.add(warning);
  }

  /** Takes back all but the first `count` warnings, when the reading that gave them is not the one that is kept. */
  keepWarnings(count: number): void {
    for (const warning of this.warnings.splice(count)) this.warned.delete(warning);
  }

  /** Whether the user gave this very file, and not a folder or an archive that holds it. */
  wasNamed(file: Source): boolean {
    return this.named.has(file);
  }

  /** Whether another file led to this one. */
  wasUsed(file: Source): boolean {
    return this.used.has(file);
  }

  /** Stops the warning that these files were left out. */
  markUsed(files: Iterable<Source>): void {
    for (const file of files) this.used.add(file);
  }

  /** The file that `from` names. It is one of the upload or, beside a file given by itself, one in or under its folder. */
  find(from: Source, reference: string): Source | undefined {
    const path = reference.replaceAll("\\", "/");
    const name = posix.join(folderName(from.name), path);
    return this.byName.get(name) ?? this.beside(from, path, name) ?? this.moved(from, path);
  }

  /** Like `find`, for a file that must be there and will be read. */
  follow(from: Source, reference: string, place?: () => string): Source {
    const file = this.find(from, reference);
    if (!file) throw missingFile(from, reference, place?.() ?? null);
    this.used.add(file);
    return file;
  }

  /**
   * Lists hold paths of the machine that wrote them, and dropping files loses their folders. A file stands in when it is
   * the one whose path agrees as far as both go, and it stands in for no other.
   */
  private moved(from: Source, reference: string): Source | undefined {
    const wanted = posix.join("/", reference).toLowerCase().replace(/\.gz$/, "");
    const file = (this.paths ??= new PathIndex(this.files)).closest(wanted, folderName(from.name));
    if (!file || (this.standIns.get(file) ?? wanted) !== wanted) return undefined;
    this.standIns.set(file, wanted);
    return file;
  }

  private beside(from: Source, reference: string, name: string): Source | undefined {
    const root = this.roots.get(from);
    if (!root) return undefined;
    const path = resolve(root.folder, posix.relative(`/${root.prefix}`, `/${folderName(from.name)}`), reference);
    const file =
      this.neighbours.get(path) ?? fileWithin(root.folder, path, posix.isAbsolute(reference) ? baseName(name) : name);
    if (!file) return undefined;
    file.onRead = from.onRead;
    this.neighbours.set(path, file);
    this.roots.set(file, root);
    return file;
  }
}

/** The end of a long path is kept, since it names the file. */
export function missingFile(from: Source, reference: string, place: string | null): InputError {
  const shown = (reference.length > 200 ? `…${reference.slice(-200)}` : reference).replace(/\p{C}/gu, "?");
  return new InputError(from.name, place, `it names "${shown}", which is not among the files given`);
}

/** An empty file such as case.foam is the usual handle on the OpenFOAM case around it. */
const caseFolderOr = (path: string): string =>
  /\.(open)?foam$/i.test(path) && existsSync(path) && statSync(path).isFile() ? dirname(path) : path;

function attempt<Result>(name: string, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    throw unreadable(name, error);
  }
}

/** Links are followed first, so that none leads out of the folder. */
function fileWithin(folder: string, path: string, name: string): Source | undefined {
  try {
    const real = realpathSync(path);
    const stats = statSync(real);
    const inside = real.startsWith(join(realpathSync(folder), sep));
    return inside && stats.isFile() ? { name, path: real, size: stats.size } : undefined;
  } catch {
    return undefined;
  }
}
