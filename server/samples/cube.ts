import { SHAPES } from "../../core/element/shapes";
import { GmfWriter } from "./gmf-writer";

export async function writeCube(folder: string): Promise<string[]> {
  const { corners } = SHAPES.hexahedron;
  const mesh = new GmfWriter();
  mesh.block(
    "Vertices",
    corners.map((corner) => [...corner, 0]),
  );
  mesh.block("Hexahedra", [[...corners.map((_, n) => n + 1), 1]]);
  return [await mesh.save(folder, "cube.mesh")];
}
