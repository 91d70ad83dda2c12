import type { ViewInput } from "../../core/view/schema";
import { writeCube } from "./cube";
import { writeFlow } from "./flow";
import { writeHoneycomb } from "./honeycomb";
import { writeHybrid } from "./hybrid";
import { writeSphere } from "./sphere";

export interface Sample {
  name: string;
  view?: ViewInput;
  /** Computes the files into this folder and gives their paths, the mesh first. */
  write(folder: string): Promise<string[]>;
}

export const SAMPLES: Sample[] = [
  // 80 cubic triangles that carry a scalar and a vector field of degree 6.
  {
    name: "Sphere",
    view: {
      camera: { eye: [-2.6, -1.2, 3.6], target: [0, 0, 0], up: [0, 1, 0], aspect: 1 },
      isolines: { mode: "over" },
    },
    write: writeSphere,
  },
  // Quadratic hexahedra, prisms, pyramids and tetrahedra with two waves of degree 4, cut open by a plane.
  {
    name: "Hybrid arch",
    view: {
      camera: { eye: [1.6, 3, 6], target: [0, 0.9, 0], up: [0, 1, 0], aspect: 1.25 },
      palette: { name: "blue-red" },
      planes: [{ equation: [0, 0.1, 1, -0.2], mode: "cap" }],
    },
    write: writeHybrid,
  },
  // 500 polyhedra that turn from convex to concave, with values at the vertices and in the cells.
  {
    name: "Honeycomb",
    view: {
      camera: { eye: [1.6, -3, 4], target: [0, 0, -0.1], up: [0, 0, 1], aspect: 1.25 },
      palette: { name: "inferno" },
      planes: [{ equation: [0.15, -0.45, 1, -0.05], mode: "crinkle" }],
    },
    write: writeHoneycomb,
  },
  // One plain hexahedron with no field, and 50 waves a side from a typed expression.
  {
    name: "Formula on a cube",
    view: {
      // Close to a corner: from afar the waves are finer than a pixel.
      camera: { eye: [1.33, -0.27, 1.22], target: [0.97, 0.03, 0.96], up: [0, 0, 1], aspect: 1 },
      derived: [{ name: "waves", expression: "sin(100*pi*x) + sin(100*pi*y) + sin(100*pi*z)" }],
      field: "waves",
      palette: { name: "turbo" },
    },
    write: writeCube,
  },
  // 216 cubic hexahedra between a sphere and a box, with fields of degree 4, in three layers.
  {
    name: "Flow past a sphere",
    view: {
      camera: { eye: [-2.1, -4.6, 1.7], target: [0.2, 0, 0], up: [0, 0, 1], aspect: 1.25 },
      layers: [
        { kind: "surface", name: "Body", references: ["sphere"], field: "Cp", isolines: { mode: "over", width: 1 } },
        { kind: "section", equation: [0, 1, 0, 0], field: "velocity" },
        { kind: "isosurface", of: { field: "Cp" }, values: [-0.2], colourBy: "solid", colour: "#ffffff", opacity: 0.3 },
        {
          kind: "streamlines",
          vector: "velocity",
          ...{ from: [-2.5, -0.12, -1.1], to: [-2.5, -0.12, 1.1], count: 16, direction: "forward" },
          ...{ colourBy: "solid", colour: "#ffffff", width: 3 },
        },
      ],
      integrals: [{ name: "Pressure drag", of: "Cp * normal.x", on: ["sphere"], pinned: true }],
      scales: [{ field: "Cp", palette: { name: "blue-red" } }],
    },
    write: writeFlow,
  },
];
