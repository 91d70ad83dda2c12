import { InputError } from "../../../core/input-error";
import type { Mesh, Step } from "../../../core/mesh/model";
import { checkGeometry } from "../../../core/mesh/check";
import { indexTags, type TagIndex } from "../common/tag-index";
import { listed } from "../../../core/wording";
import type { Format } from "../format";
import type { Source } from "../io/source";
import { runsOf } from "../upload/names";
import { keepLast, pairFiles } from "../upload/pairing";
import type { Upload } from "../upload/upload";
import { ElementReader } from "./elements";
import { physicalNamesOf } from "./entities";
import { readNodes } from "./nodes";
import { schemeFinder } from "./schemes";
import { indexFile, sectionsNamed } from "./sections";
import { instantsOf } from "./timeline";
import { hasMesh, meshDigest, unitsOf, type Unit } from "./units";
import { readView, type Targets } from "./views";

const READ = "meshformat physicalnames entities partitionedentities nodes parametricnodes elements interpolationscheme";
/** These change nothing in the picture. */
const HARMLESS = "comments comment periodic ghostelements parametrizations";
const KNOWN_SECTIONS = new Set(`${READ} ${HARMLESS}`.split(" "));

function readMesh({ name, files }: Unit): { mesh: Mesh; targets: Targets } {
  const nodes = readNodes(files);
  const elements = new ElementReader(nodes.indexOf);
  for (const file of files) elements.read(file);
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
    warnings: [...elements.warnings],
  };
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

function open(sources: Source[], upload: Upload): Step[] {
  const units = unitsOf(sources.map(indexFile));
  const empty = units.find(
    ({ files }) =>
      !hasMesh(files[0]) && files[0].data.length === 0 && sectionsNamed(files[0], "interpolationscheme").length === 0,
  );
  if (empty) throw new InputError(empty.name, null, "it holds no mesh and no data; it may be truncated");
  let meshes = units.filter(({ files }) => hasMesh(files[0]));
  // Gmsh saves the mesh again with each view, so files of different names may be views on one mesh.
  const oneMesh = runsOf(meshes).length > 1 && new Set(meshes.map(meshDigest)).size === 1;
  if (oneMesh) meshes = [meshes[0]];
  const views = units.filter((unit) => oneMesh || !meshes.includes(unit));
  const meshOf = keepLast(readMesh);
  const fits = (mesh: Unit, { files }: Unit) =>
    files[0].data.every(({ name, count }) => name !== "nodedata" || count === meshOf(mesh).targets.nodeCount);
  return pairFiles(meshes, views, { fits, warn: (warning) => upload.warn(warning) }).flatMap((frame) => {
    const files = [...(oneMesh ? [] : frame.mesh.files), ...frame.solutions.flatMap(({ file }) => file.files)];
    return instantsOf(files.flatMap((file) => file.data)).map(({ time, views }) => ({
      time,
      async load() {
        const { mesh, targets } = meshOf(frame.mesh);
        const read = views.map((sections) => readView(sections, targets, schemeFinder(sections[0], files)));
        const fields = read.filter((field) => field.atNodes || field.parts.length > 0);
        return { ...mesh, fields };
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
