import { expect, test } from "vitest";
import { lattice } from "../../core/element/lattice";
import { SHAPES } from "../../core/element/shapes";
import { gmshOrder } from "../../formats/gmsh/node-order";
import { vtkOrder } from "../../formats/vtk/node-order";
import { read, refusal, valueAt } from "./support/files";
import * as write from "./support/writers";

const AT = [0.3, 0.8, 0.55];
const counting = (count, from) => Array.from({ length: count }, (_, n) => from + n);
/** It needs the full degree along x, and up to `others` along y and z. */
const field = ([x, y, z], others = 15) => (2 * x - 1) ** 15 + x * y ** others - z ** others;
const evenly = (tuples, degrees = [15, 15, 15]) => tuples.map((tuple) => tuple.map((n, axis) => n / degrees[axis]));

function gmf(shape, plural, points) {
  const { corners, dimension } = SHAPES[shape];
  return {
    "a.mesh": write.gmfText(write.gmfVertices(corners), write.gmfBlock(plural, [[...counting(corners.length, 1), 1]])),
    "a.sol": write.gmfText(
      write.gmfBlock(
        `HOSolAt${plural}Q1NodesPositions`,
        points.map((point) => point.slice(0, dimension)),
      ),
      write.gmfBlock(`HOSolAt${plural}Q1`, [points.map((point) => field(point))], "1 1", `15 ${points.length}`),
    ),
  };
}

function vtk(type, points, others, cellData?) {
  const pointData = { u: points.map((point) => field(point, others)) };
  return { "a.vtu": write.vtu({ points, cells: [[type, ...counting(points.length, 0)]], pointData, cellData }) };
}

test.for([
  ["quadrilateral", "Quadrilaterals", 3, 70, 3],
  ["hexahedron", "Hexahedra", 5, 72, 5],
])("a %s may have degree 15 in every format", async ([shape, plural, gmshType, vtkType, mfemType]) => {
  const { corners, dimension } = SHAPES[shape];
  const at = dimension === 2 ? AT.with(2, 0) : AT;
  const values = (points) => points.map((point) => field(point));
  const [grid, inGmshOrder] = [lattice(shape, 15), gmshOrder(shape, 15)].map((tuples) => evenly(tuples));
  const formats = {
    GMF: gmf(shape, plural, grid),
    VTK: vtk(vtkType, evenly(vtkOrder(shape, [15, 15, dimension === 2 ? 1 : 15]))),
    Gmsh: {
      "a.msh":
        write.msh(corners, [[gmshType, ...counting(corners.length, 1)]]) +
        write.mshData("ElementNodeData", [[1, grid.length, ...values(inGmshOrder)].join(" ")]),
    },
    MFEM: {
      "a.mesh": write.mfemMesh(
        dimension,
        [[1, mfemType, ...counting(corners.length, 0)]],
        [],
        corners.map((corner) => corner.slice(0, dimension)),
      ),
      "u.gf": write.gridFunction(`L2_T4_${dimension}D_P15`, values(grid)),
    },
  };
  for (const [name, files] of Object.entries(formats))
    expect(valueAt(await read(files), at)[0], name).toBeCloseTo(field(at), 7);
});

test("a VTK hexahedron may have degree 15 along one axis alone", async () => {
  const degrees = [15, 2, 3];
  const mesh = await read(
    vtk(72, evenly(vtkOrder("hexahedron", degrees), degrees), 2, { HigherOrderDegrees: [degrees] }),
  );
  expect(valueAt(mesh, AT)[0]).toBeCloseTo(field(AT, 2), 10);
});

test("other shapes end at degree 10, and so do nodes that form no grid", async () => {
  const triangle = evenly(vtkOrder("triangle", [11, 11, 11]), [11, 11, 11]);
  expect(await refusal(vtk(69, triangle))).toContain("no triangle up to degree 10");
  const scattered = evenly(lattice("hexahedron", 15)).with(300, AT);
  expect(await refusal(gmf("hexahedron", "Hexahedra", scattered))).toContain("must sit on a grid");
});
