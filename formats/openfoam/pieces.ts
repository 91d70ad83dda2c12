import { checkGeometry } from "../../core/mesh/check";
import type { Mesh, ReferenceName } from "../../core/mesh/model";
import { listed } from "../../core/wording";
import { boundaryBlocks, polyhedralCells, standardCells } from "./blocks";
import { processorNumber, type Domain } from "./case";
import { wordsOf } from "./dictionary";
import type { Includes } from "./includes";
import { readPolyMesh, type MeshFiles, type Patch, type PolyMesh } from "./poly-mesh";

/** The mesh of one domain, as OpenFOAM has it and as Curvis does. */
export interface Piece {
  domain: Domain;
  poly: PolyMesh;
  mesh: Mesh;
}

export const patchName = ({ region }: Domain, name: string): string => (region ? `${region}/${name}` : name);

function missingProcessors(domains: Domain[], polys: PolyMesh[]): string[] {
  const given = new Set(domains.map(processorNumber));
  // A processor's folder that is given by itself is a whole case.
  const patches = polys.flatMap((poly, n) => (domains[n].processor ? poly.patches : []));
  const neighbours = new Set(patches.flatMap(({ entries }) => wordsOf(entries.get("neighbProcNo")).map(Number)));
  const missing = [...neighbours].filter((number) => !given.has(number)).map((number) => `processor${number}`);
  return missing.length > 0 ? [`Part of the mesh is missing: that of ${listed(missing)}.`] : [];
}

/** Cells keep their shapes only if all have one: a warped face must be drawn alike from both of its sides. */
export function readPieces(domains: Domain[], files: MeshFiles[], includes: Includes): Piece[] {
  const referenceNames: ReferenceName[] = [];
  const references = [2, 3].map(() => new Map<string, number>());
  const referenceOf = (dimension: number, name: string, groups: string[] = []): number => {
    const known = references[dimension - 2];
    if (name === "" || known.has(name)) return known.get(name) ?? 0;
    known.set(name, known.size + 1);
    referenceNames.push({
      dimension,
      reference: known.size,
      name,
      ...(groups.length > 0 && { groups: [...new Set(groups)] }),
    });
    return known.size;
  };
  const polys = files.map((own) => readPolyMesh(own, includes));
  const standard = polys.map((poly, n) => standardCells(poly, referenceOf(3, domains[n].region)));
  const asPolyhedra = standard.includes(null);
  return polys.map((poly, n) => {
    const domain = domains[n];
    const cells = (!asPolyhedra && standard[n]) || polyhedralCells(poly, referenceOf(3, domain.region));
    // The part of a cyclic patch that lies between two processors takes the groups of that patch, not its own.
    const patchReference = ({ shownAs }: Patch) =>
      referenceOf(2, patchName(domain, shownAs), poly.patchesByName.get(shownAs)?.groups);
    const faces = boundaryBlocks(poly, patchReference, asPolyhedra);
    const blocks = [...cells, ...faces];
    const mesh = {
      dimension: 3,
      nodes: poly.points,
      nodeNumbers: { first: 0 },
      blocks,
      fields: [],
      referenceNames,
      warnings: n === 0 ? missingProcessors(domains, polys) : [],
    };
    if (blocks.length > 0 || polys.length === 1) checkGeometry(mesh, files[n].points.name);
    return { domain, poly, mesh };
  });
}
