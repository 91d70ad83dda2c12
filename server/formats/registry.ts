import type { Format } from "./format";
import { gmf } from "./gmf";
import { gmsh } from "./gmsh";
import { mfem } from "./mfem";
import { openFoam } from "./openfoam";
import { vtk } from "./vtk";

/** When a folder holds several formats the first wins, so results come before the meshes that solvers start from. */
export const FORMATS: readonly Format[] = [openFoam, vtk, mfem, gmf, gmsh];
