import { expect, test } from "vitest";
import { unitOf } from "../../formats/openfoam/dimensions";
import { read } from "./support/files";

test.for([
  ["[ 0 2 -2 0 0 0 0 ]", "m²/s²"],
  ["[0 0 -1 0 0]", "1/s"],
  ["[ 1 -1 -2 0 0 0 0 ]", "Pa"],
  ["[ 0 2 -2 -1 0 0 0 ]", "m²/(s²·K)"],
  ["[ 0 0.5 0 0 0 0 0 ]", "m^0.5"],
  ["[ m^2 s^-2 ]", "m^2 s^-2"],
  ["[ 0 0 0 0 0 0 0 ]", undefined],
  ["[ ]", undefined],
])("OpenFOAM's dimensions %s are the unit %s", ([text, unit]) => expect(unitOf(text.split(" "))).toBe(unit));

const array = (attributes, text) => `<DataArray format="ascii" ${attributes}>${text}</DataArray>`;
const LABEL = '<InformationKey name="UNITS_LABEL" location="vtkDataArray">\n  W/m² &lt;K&gt;\n</InformationKey>';

test.for([
  [
    "a.vtk",
    `# vtk DataFile Version 4.2\n\nASCII\nDATASET POLYDATA\nPOINTS 3 float\n0 0 0 1 0 0 0 1 0\nPOLYGONS 1 4\n3 0 1 2
POINT_DATA 3\nSCALARS q double\nLOOKUP_TABLE default\n0 1 2\nMETADATA\nINFORMATION 1
NAME UNITS_LABEL LOCATION vtkDataArray\nDATA W/m%C2%B2%20<K>\n\n`,
  ],
  [
    "a.vtp",
    `<VTKFile type="PolyData"><PolyData><Piece NumberOfPoints="3" NumberOfPolys="1">
<PointData>${array('type="Float64" Name="q"', `0 1 2 ${LABEL}`)}</PointData>
<Points>${array('type="Float64" NumberOfComponents="3"', "0 0 0 1 0 0 0 1 0")}</Points>
<Polys>${array('type="Int32" Name="connectivity"', "0 1 2")}${array('type="Int32" Name="offsets"', "3")}</Polys>
</Piece></PolyData></VTKFile>`,
  ],
])("an array of %s has its label as its unit", async ([name, text]) => {
  const { fields } = await read({ [name]: text });
  expect(fields).toMatchObject([{ name: "q", unit: "W/m² <K>" }]);
});
