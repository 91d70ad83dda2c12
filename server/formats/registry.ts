import type { Format } from "./format";
import { gmf } from "./gmf";
import { gmsh } from "./gmsh";
import { vtk } from "./vtk";

/** When a folder holds several formats the first wins, so results come before the meshes that solvers start from. */
export const FORMATS: readonly Format[] = [vtk, gmf, gmsh];
