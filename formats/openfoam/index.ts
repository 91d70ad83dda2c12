import type { Step } from "../../core/mesh/model";
import { listed } from "../../core/wording";
import type { Format } from "../format";
import { folderName, type Source } from "../io/source";
import { keepLast } from "../upload/pairing";
import type { Upload } from "../upload/upload";
import { caseOf, CONSTANT, meshFilesAt, type Domain } from "./case";
import { Includes } from "./includes";
import { readPieces } from "./pieces";
import type { MeshFiles } from "./poly-mesh";
import { readStep } from "./step";
import { timelineOf } from "./timeline";

/** The files that are not OpenFOAM's data, by folder. */
function strayFiles(files: Source[], upload: Upload): Map<string, Source[]> {
  const [known, byFolder] = [new Set(files), new Map<string, Source[]>()];
  for (const file of upload.files.filter((file) => !known.has(file))) {
    const others = byFolder.get(folderName(file.name));
    if (others) others.push(file);
    else byFolder.set(folderName(file.name), [file]);
  }
  return byFolder;
}

function open(files: Source[], upload: Upload): Step[] {
  const warn = (warning: string) => upload.warn(warning);
  const foamCase = caseOf(files, warn);
  const { moments, isMixed } = timelineOf(foamCase, warn);
  // A case is full of settings, scripts and logs, which nobody expects to see.
  upload.markUsed(upload.files);
  if (foamCase.files.some(({ name }) => /(^|\/)lagrangian\//.test(name))) warn("Lagrangian particles are left out.");
  const includes = new Includes(upload, foamCase.root);
  const strays = strayFiles(files, upload);
  const meshesByKey = new Map<string, [Domain[], MeshFiles[]]>();
  const piecesOf = keepLast((key: string) => readPieces(...(meshesByKey.get(key) ?? [[], []]), includes));
  return moments.map(({ time, domains, warnings }) => ({
    time: time === CONSTANT ? null : time,
    async load() {
      const meshFiles = domains.map((domain) => meshFilesAt(domain, time));
      const key = meshFiles.flatMap((own) => Object.values(own).map(({ name }) => name)).join("\n");
      meshesByKey.set(key, [domains, meshFiles]);
      // A case that was meshed in parallel may keep a coarse mesh beside fields of the fine one.
      const mesh = readStep(piecesOf(key), time, { includes, refusesMisfits: !isMixed });
      // Which files are there to be included is known only once the fields have been read.
      const broken = domains
        .flatMap(({ fieldFiles }) => fieldFiles.get(time)?.slice(0, 1) ?? [])
        .flatMap(({ name }) => strays.get(folderName(name)) ?? [])
        .filter((file) => !includes.wasIncluded(file))
        .map(({ name }) => name);
      const unread = broken.length > 0 ? [`Left out, as they have no header of a field: ${listed(broken)}.`] : [];
      return { ...mesh, warnings: [...warnings, ...unread, ...mesh.warnings] };
    },
  }));
}

export const openFoam: Format = {
  name: "OpenFOAM",
  files: ["a case folder"],
  recognises: ({ text }) => {
    const header = /^\s*FoamFile\s*(\/\/.*\s*)*\{[^}]*/m.exec(text)?.[0];
    return header !== undefined && !/\bclass\s+dictionary\b/.test(header);
  },
  open,
};
