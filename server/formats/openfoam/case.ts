import { InputError } from "../../../core/input-error";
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

export const CONSTANT = -Infinity;
const TIME = String.raw`-?\d+(?:\.\d*)?(?:e[+-]?\d+)?`;
const MESH_FOLDER = new RegExp(
  `^(?:(.*?)/)??(?:(processors?\\d+)/)?(constant|${TIME})/(?:(?!(?:constant|${TIME})/)([^/]+)/)?polyMesh$`,
  "i",
);
const IS_TIME = new RegExp(`^${TIME}$`, "i");
const BACKUP = /\.(orig|org|bak|old)$|~$/;

const prefixOf = (...folders: string[]): string => folders.map((folder) => folder && `${folder}/`).join("");

function file(files: Map<number, Source[]>, time: number, source: Source): void {
  files.set(time, [...(files.get(time) ?? []), source]);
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
  for (const source of sources) {
    if (BACKUP.test(source.name) || meshFiles.includes(source)) continue;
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

export function timesOf(domains: Domain[]): number[] {
  const all = domains.flatMap(({ meshFiles, fieldFiles }) => [...meshFiles.keys(), ...fieldFiles.keys()]);
  const times = [...new Set(all)].filter((time) => time !== CONSTANT).sort((a, b) => a - b);
  return times.length > 0 ? times : [CONSTANT];
}

/** The processors' folders are read only when they have more times than the reconstructed case. */
export function domainsOf(sources: Source[]): Domain[] {
  const domains = allDomains(sources);
  if (domains.length === 0) {
    throw new InputError(
      sources[0].name,
      null,
      "this OpenFOAM file has no mesh; give the whole case, with constant/polyMesh",
    );
  }
  const roots = [...new Set(domains.map(({ root }) => root))];
  if (roots.length > 1) throw severalMeshes(roots.map((root) => root || "."));
  // A case with regions keeps the mesh that they were split from.
  const regions = domains.filter(({ region, fieldFiles }) => region !== "" && fieldFiles.size > 0);
  const covered =
    regions.length > 0 && domains.every(({ region, fieldFiles }) => region !== "" || fieldFiles.size <= 1);
  const kept = covered ? domains.filter(({ region }) => region !== "") : domains;
  const [whole, split] = [kept.filter(({ processor }) => !processor), kept.filter(({ processor }) => processor)];
  const countOf = (some: Domain[]) => (some.length === 0 ? -1 : timesOf(some).filter(Number.isFinite).length);
  return countOf(split) > countOf(whole) ? split : whole;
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
