import { InputError } from "../../../core/input-error";
import type { Mesh, ReferenceName, Step } from "../../../core/mesh/model";
import { checkGeometry } from "../../../core/mesh/check";
import { mergeMeshes } from "../common/merge";
import { weldCorners } from "../common/weld";
import { listed } from "../../../core/wording";
import type { Format } from "../format";
import { baseName, folderName, type Source } from "../io/source";
import { keepLast } from "../upload/pairing";
import type { Upload } from "../upload/upload";
import { boundaryBlocks, polyhedralCells, standardCells } from "./blocks";
import { CONSTANT, domainsOf, meshFilesAt, timesOf, type Domain } from "./case";
import { readField } from "./fields";
import { readPolyMesh, type MeshFiles, type PolyMesh } from "./poly-mesh";

interface Piece {
  poly: PolyMesh;
  mesh: Mesh;
}

/** Cells keep their shapes only if all have one: a warped face must be drawn alike from both of its sides. */
function readPieces(domains: Domain[], files: MeshFiles[], upload: Upload): Piece[] {
  const referenceNames: ReferenceName[] = [];
  const references = [2, 3].map(() => new Map<string, number>());
  const referenceOf = (dimension: number, name: string): number => {
    const known = references[dimension - 2];
    if (name === "" || known.has(name)) return known.get(name) ?? 0;
    known.set(name, known.size + 1);
    referenceNames.push({ dimension, reference: known.size, name });
    return known.size;
  };
  const polys = files.map((own) => readPolyMesh(own, upload));
  const standard = polys.map((poly, n) => standardCells(poly, referenceOf(3, domains[n].region)));
  const asPolyhedra = standard.includes(null);
  return polys.map((poly, n) => {
    const { region } = domains[n];
    const cells = (!asPolyhedra && standard[n]) || polyhedralCells(poly, referenceOf(3, region));
    const faces = boundaryBlocks(poly, ({ name }) => referenceOf(2, region ? `${region}/${name}` : name), asPolyhedra);
    const blocks = [...cells, ...faces];
    const mesh = {
      dimension: 3,
      nodes: poly.points,
      nodeNumbers: { first: 0 },
      blocks,
      fields: [],
      referenceNames,
      warnings: [],
    };
    if (blocks.length > 0 || polys.length === 1) checkGeometry(mesh, files[n].points.name);
    return { poly, mesh };
  });
}

/** A stale file beside good ones is left out; when none fits, the fields belong to another mesh. */
function withFields({ poly, mesh }: Piece, sources: Source[], upload: Upload): Mesh {
  const results = sources.map((source) => ({ source, result: readField(source, poly, mesh.blocks, upload) }));
  const fields = results.flatMap(({ result }) => ("cause" in result ? [] : [result]));
  const unread = new Map<string, string[]>();
  for (const { source, result } of results) {
    if (!("cause" in result)) continue;
    if (result.misfit && fields.length === 0) throw new InputError(source.name, null, result.cause);
    unread.set(result.cause, [...(unread.get(result.cause) ?? []), baseName(source.name)]);
  }
  return { ...mesh, fields, warnings: [...unread].map(([cause, names]) => `Left out, as ${cause}: ${listed(names)}.`) };
}

function open(files: Source[], upload: Upload): Step[] {
  const domains = domainsOf(files);
  const fieldFolders = new Set(
    domains.flatMap(({ fieldFiles }) => [...fieldFiles.values()].map(([{ name }]) => folderName(name))),
  );
  const known = new Set(files);
  const broken = upload.files.filter((file) => !known.has(file) && fieldFolders.has(folderName(file.name)));
  if (broken.length > 0) {
    upload.warn(`Left out, as they have no header of a field: ${listed(broken.map(({ name }) => name))}.`);
  }
  // A case is full of settings, scripts and logs, which nobody expects to see.
  upload.markUsed(upload.files);
  if (files.some(({ name }) => /(^|\/)lagrangian\//.test(name))) upload.warn("Lagrangian particles are left out.");
  const filesByKey = new Map<string, MeshFiles[]>();
  const piecesOf = keepLast((key: string) => readPieces(domains, filesByKey.get(key) ?? [], upload));
  return timesOf(domains).map((time) => ({
    time: time === CONSTANT ? null : time,
    async load() {
      const meshFiles = domains.map((domain) => meshFilesAt(domain, time));
      const key = meshFiles.flatMap((own) => Object.values(own).map(({ name }) => name)).join("\n");
      filesByKey.set(key, meshFiles);
      const pieces = piecesOf(key).map((piece, n) => withFields(piece, domains[n].fieldFiles.get(time) ?? [], upload));
      return pieces.length === 1 ? pieces[0] : weldCorners(mergeMeshes(pieces));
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
