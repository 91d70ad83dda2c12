import { InputError } from "../../core/input-error";
import type { Field, Mesh, Step } from "../../core/mesh/model";
import { checkGeometry } from "../../core/mesh/check";
import { showBareNodes } from "../common/point-cloud";
import { indexTags, type TagIndex } from "../common/tag-index";
import { listed } from "../../core/wording";
import type { Format } from "../format";
import { Faults } from "../io/faults";
import type { Source } from "../io/source";
import { quoted } from "../io/text";
import { patternOf, runsOf } from "../upload/names";
import { keepLast, pairFiles } from "../upload/pairing";
import type { Upload } from "../upload/upload";
import { readElements } from "./elements";
import { physicalNamesOf } from "./entities";
import { readNodes } from "./nodes";
import { schemeFinder } from "./schemes";
import { indexFile, sectionsNamed, type DataSection, type MshFile } from "./sections";
import { instantsOf } from "./timeline";
import { hasMesh, hasNodes, meshDigest, unitsOf, type Unit } from "./units";
import { readView, type Targets } from "./views";

const READ = "meshformat physicalnames entities partitionedentities nodes parametricnodes elements interpolationscheme";
/** These change nothing in the picture. */
const HARMLESS = "comments comment periodic ghostelements parametrizations";
const KNOWN_SECTIONS = new Set(`${READ} ${HARMLESS}`.split(" "));

function readMesh({ name, files }: Unit): { mesh: Mesh; targets: Targets } {
  const warnings = new Set<string>();
  const nodes = readNodes(files, warnings);
  const elements = readElements(files, nodes.indexOf);
  const blocks = elements.finish();
  const skipped = new Set(
    files.flatMap(({ sections }) => sections.map((s) => s.name)).filter((s) => !KNOWN_SECTIONS.has(s)),
  );
  if (skipped.size > 0) elements.warnings.add(`${name}: skipped sections that are not read: ${listed([...skipped])}.`);
  const mesh: Mesh = {
    dimension: 3,
    nodes: nodes.coordinates,
    nodeNumbers: nodes.numbers,
    blocks,
    fields: [],
    referenceNames: physicalNamesOf(files[0]),
    warnings: [...warnings, ...elements.warnings],
  };
  if (!elements.skippedSome) showBareNodes(mesh, name);
  checkGeometry(mesh, name);
  let elementIndex: TagIndex | undefined;
  const targets = {
    meshName: name,
    nodeCount: nodes.coordinates.length / 3,
    nodeIndex: nodes.indexOf,
    blocks,
    elementIndex: () => (elementIndex ??= indexTags(blocks)),
    skippedElements: elements.skippedSome,
  };
  return { mesh, targets };
}

/** A bad view is left out, unless it comes from a file that has nothing else to give at this step. */
function readViews(
  views: DataSection[][],
  targets: Targets,
  files: MshFile[],
): { fields: Field[]; warnings: string[] } {
  const faults = new Faults();
  const read = views.map((sections) =>
    faults.attempt(() => readView(sections, targets, schemeFinder(sections[0], files))),
  );
  const useful = new Set(views.flatMap((sections, n) => (read[n] ? sections.map(({ file }) => file) : [])));
  const failed = views.filter((_, n) => !read[n]);
  const fatal = failed.findIndex(([{ file }]) => !useful.has(file) && !hasNodes(file));
  if (fatal >= 0) throw faults.errors[fatal];
  return {
    fields: read.filter((field): field is Field => !!field && (!!field.atNodes || field.parts.length > 0)),
    warnings: failed.map(([{ view }], n) => `The view ${quoted(view)} is left out: ${faults.errors[n].message}.`),
  };
}

function open(sources: Source[], upload: Upload): Step[] {
  const all = sources.map(indexFile);
  for (const file of all) {
    if (file.data.length === 0 && !hasNodes(file)) {
      file.faults.throwFirst();
      if (sectionsNamed(file, "interpolationscheme").length === 0) {
        throw new InputError(file.name, null, "it holds no mesh and no data; it may be truncated");
      }
    }
    for (const warning of file.faults.warnings("A view")) upload.warn(warning);
  }
  const units = unitsOf(all);
  let meshes = units.filter(({ files }) => hasMesh(files[0]));
  // Nodes without elements are the mesh only when there is no other.
  const bare = units.filter(({ files }) => !hasMesh(files[0]) && hasNodes(files[0]));
  // Numbered like the meshes, such a file is a step that was cut short.
  const patterns = new Set(meshes.map(({ name }) => patternOf(name)));
  const cut = new Set(bare.filter(({ name, files }) => patterns.has(patternOf(name)) && files[0].data.length === 0));
  if (meshes.length === 0) meshes = bare;
  else {
    meshes = [...meshes, ...cut];
    for (const { name, files } of bare.filter((unit) => !cut.has(unit))) {
      if (files[0].data.length === 0) upload.warn(`${name} is left out: it holds nodes but no elements.`);
    }
  }
  // Gmsh saves the mesh again with each view, so files of different names may be views on one mesh.
  const oneMesh = runsOf(meshes).length > 1 && new Set(meshes.map(meshDigest)).size === 1;
  if (oneMesh) meshes = [meshes[0]];
  const views = units.filter((unit) => oneMesh || !meshes.includes(unit));
  const meshOf = keepLast((unit: Unit) => {
    if (cut.has(unit)) throw new InputError(unit.name, null, "it holds nodes but no elements; it may be truncated");
    return readMesh(unit);
  });
  const fits = (mesh: Unit, { files }: Unit) =>
    files[0].data.every(({ name, count }) => name !== "nodedata" || count === meshOf(mesh).targets.nodeCount);
  return pairFiles(meshes, views, { fits, warn: (warning) => upload.warn(warning) }).flatMap((frame) => {
    const files = [...(oneMesh ? [] : frame.mesh.files), ...frame.solutions.flatMap(({ file }) => file.files)];
    return instantsOf(files.flatMap((file) => file.data)).map(({ time, views }) => ({
      time,
      async load() {
        const { mesh, targets } = meshOf(frame.mesh);
        const { fields, warnings } = readViews(views, targets, files);
        return { ...mesh, fields, warnings: [...mesh.warnings, ...warnings] };
      },
    }));
  });
}

export const gmsh: Format = {
  name: "Gmsh",
  files: [".msh"],
  recognises: ({ text }) => /^\s*\$(MeshFormat|NOD)\s/im.test(text),
  open,
};
