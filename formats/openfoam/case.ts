import { InputError } from "../../core/input-error";
import { listed } from "../../core/wording";
import { baseName, folderName, type Source } from "../io/source";
import { severalMeshes } from "../upload/pairing";
import { MESH_FILES, type MeshFiles } from "./poly-mesh";

/** A region of a case, or one processor's share of it. */
export interface Domain {
  root: string;
  processor: string;
  region: string;
  /** By time; what is in constant/ comes before all times. */
  meshFiles: Map<number, Source[]>;
  fieldFiles: Map<number, Source[]>;
}

export interface Case {
  root: string;
  files: Source[];
  domains: Domain[];
}

export const CONSTANT = -Infinity;
const TIME = String.raw`-?\d+(?:\.\d*)?(?:e[+-]?\d+)?`;
/** processor3, or a folder of collated files such as processors8 or processors8_0-3. */
const PROCESSOR = String.raw`processor\d+|processors\d*(?:_\d+-\d+)?`;
const MESH_FOLDER = new RegExp(
  `^(?:(.*?)/)??(?:(${PROCESSOR})/)?(constant|${TIME})/(?:(?!(?:constant|${TIME})/)([^/]+)/)?polyMesh$`,
  "i",
);
const IS_TIME = new RegExp(`^${TIME}$`, "i");
const BACKUP = /\.(orig|org|bak|old)$|~$/;

const prefixOf = (...folders: string[]): string => folders.map((folder) => folder && `${folder}/`).join("");

/** NaN for a domain that is not one processor's. */
export const processorNumber = ({ processor }: Domain): number => Number(/^processor(\d+)$/i.exec(processor)?.[1]);

function file(files: Map<number, Source[]>, time: number, source: Source): void {
  const others = files.get(time);
  if (others) others.push(source);
  else files.set(time, [source]);
}

function allDomains(sources: Source[]): Domain[] {
  const domains = new Map<string, Domain>();
  const meshFiles = sources.filter(({ name }) => (MESH_FILES as readonly string[]).includes(baseName(name)));
  const inCase = meshFiles.filter(({ name }) => MESH_FOLDER.test(folderName(name)));
  // A polyMesh folder may also come by itself.
  for (const source of inCase.length > 0 ? inCase : meshFiles) {
    const folder = folderName(source.name);
    const alone = [folder, folder.replace(/\/?polyMesh$/, "")];
    const [, root = "", processor = "", instance = "constant", region = ""] = MESH_FOLDER.exec(folder) ?? alone;
    const key = [root, processor, region].join("\n");
    const domain = domains.get(key) ?? { root, processor, region, meshFiles: new Map(), fieldFiles: new Map() };
    domains.set(key, domain);
    file(domain.meshFiles, IS_TIME.test(instance) ? Number(instance) : CONSTANT, source);
  }
  const byPlace = new Map(
    [...domains.values()].map((domain) => [`${prefixOf(domain.root, domain.processor)}\n${domain.region}`, domain]),
  );
  const ofMesh = new Set(meshFiles);
  for (const source of sources) {
    if (BACKUP.test(source.name) || ofMesh.has(source)) continue;
    const folders = source.name.split("/").slice(0, -1);
    // The time is the last folder, or the one before that of a region. Files that were dropped loose have none.
    for (const at of [folders.length - 1, folders.length - 2]) {
      const isLoose = folders.length === 0 && at === -1;
      const domain = byPlace.get(`${prefixOf(...folders.slice(0, Math.max(at, 0)))}\n${folders[at + 1] ?? ""}`);
      if (domain && (isLoose || IS_TIME.test(folders[at] ?? "")))
        file(domain.fieldFiles, isLoose ? CONSTANT : Number(folders[at]), source);
    }
  }
  return [...domains.values()];
}

/** The roots that lie inside no other. */
function outermost(roots: Set<string>): string[] {
  const isInner = (root: string): boolean => root !== "" && (roots.has(folderName(root)) || isInner(folderName(root)));
  return [...roots].filter((root) => !isInner(root));
}

/** The one case among the files. Cases in its subfolders are left out. */
export function caseOf(sources: Source[], warn: (warning: string) => void): Case {
  const all = allDomains(sources);
  if (all.length === 0) {
    throw new InputError(
      sources[0].name,
      null,
      "this OpenFOAM file has no mesh; give the whole case, with constant/polyMesh",
    );
  }
  const roots = new Set(all.map(({ root }) => root));
  const [root, ...others] = outermost(roots);
  if (others.length > 0) throw severalMeshes([root, ...others]);
  roots.delete(root);
  if (roots.size > 0) warn(`Left out, as they are cases of their own: ${listed([...roots])}.`);
  const inOtherCase = (name: string): boolean => name !== "" && (roots.has(name) || inOtherCase(folderName(name)));
  const domains = all.filter((domain) => domain.root === root);
  // A case with regions keeps the mesh that they were split from.
  const regions = domains.filter(({ region, fieldFiles }) => region !== "" && fieldFiles.size > 0);
  const covered =
    regions.length > 0 && domains.every(({ region, fieldFiles }) => region !== "" || fieldFiles.size <= 1);
  return {
    root,
    files: sources.filter(({ name }) => !inOtherCase(name)),
    domains: covered ? domains.filter(({ region }) => region !== "") : domains,
  };
}

/** The time of a file that lies right in one of the case's own time folders. */
export function timeOfFile({ root }: Case, { name }: Source): number | undefined {
  const folder = folderName(name);
  return folderName(folder) === root && IS_TIME.test(baseName(folder)) ? Number(baseName(folder)) : undefined;
}

/** A moving mesh rewrites only some of its files; the others are the latest before. */
export function meshFilesAt({ meshFiles }: Domain, time: number): MeshFiles {
  const times = [...meshFiles.keys()].sort((a, b) => (a < b ? -1 : 1));
  const known = times.filter((own, n) => own <= time || n === 0).flatMap((own) => meshFiles.get(own) ?? []);
  const latest = (name: string) => {
    const found = known.findLast((source) => baseName(source.name) === name);
    if (!found)
      throw new InputError(known[0].name, null, `the file ${name} of this mesh is missing, or has no FoamFile header`);
    return found;
  };
  return Object.fromEntries(MESH_FILES.map((name) => [name, latest(name)])) as MeshFiles;
}
