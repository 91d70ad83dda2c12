import { INDEX_RESOURCE } from "../../core/dataset/manifest";
import { writeSeries } from "../../core/ingest/series";
import { SHAPES } from "../../core/element/shapes";
import { cornerLayout } from "../../core/element/layout";
import { pointAt } from "../../core/vector";

/** Ingests a series into memory. `published` has a copy of each index, in turn. */
export async function stored(series) {
  const [resources, published] = [new Map(), []];
  const encoded = (content) => (typeof content === "string" ? new TextEncoder().encode(content) : content.slice());
  await writeSeries(series, {
    store(content) {
      const name = String(resources.size);
      resources.set(name, encoded(content));
      return name;
    },
    publish(index) {
      published.push(structuredClone(index));
      resources.set(INDEX_RESOURCE, encoded(JSON.stringify(index)));
    },
  });
  const manifestOf = (index, step = 0) =>
    JSON.parse(new TextDecoder().decode(resources.get(index.steps[step].manifest)));
  return { read: (name) => resources.get(name), published, index: published.at(-1), manifestOf };
}

/**
 * Lists the boundary of a mesh of straight hexahedra or quadrilaterals, as a file would. `patchAt` is given the centre
 * of each side, and gives its patch's name and then that patch's groups.
 */
export function withBoundary(mesh, patchAt) {
  const [{ shape, layout, connectivity, count }] = mesh.blocks;
  const { dimension, faces, edges } = SHAPES[shape];
  const sides = new Map();
  for (let cell = 0; cell < count; cell++) {
    for (const loop of dimension === 3 ? faces : edges) {
      const nodes = loop.map((corner) => connectivity[cell * layout.size + layout.corners[corner]]);
      const key = nodes.toSorted().join();
      if (!sides.delete(key)) sides.set(key, nodes);
    }
  }
  const named = new Map();
  const references = [...sides.values()].map((nodes) => {
    const centre = [0, 1, 2].map(
      (n) => nodes.reduce((sum, node) => sum + pointAt(mesh.nodes, node)[n], 0) / nodes.length,
    );
    const [name, ...groups] = [patchAt(centre)].flat();
    const patch = { dimension: dimension - 1, reference: named.size + 1, name, ...(groups.length > 0 && { groups }) };
    if (!named.has(name)) named.set(name, patch);
    return named.get(name).reference;
  });
  const sideShape = dimension === 3 ? "quadrilateral" : "edge";
  const boundary = {
    shape: sideShape,
    layout: cornerLayout(sideShape),
    count: references.length,
    connectivity: Uint32Array.from([...sides.values()].flat()),
    references: Int32Array.from(references),
    numbers: { first: 1 },
  };
  return { ...mesh, blocks: [...mesh.blocks, boundary], referenceNames: [...named.values()] };
}
