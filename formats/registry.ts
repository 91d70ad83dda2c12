import type { Format } from "./format";
import { freeFem } from "./freefem";
import { gmf } from "./gmf";
import { gmsh } from "./gmsh";
import { gmshView } from "./gmsh/pos";
import { mfem } from "./mfem";
import { glvis } from "./mfem/glvis";
import { openFoam } from "./openfoam";
import { vtk } from "./vtk";

/**
 * When a folder holds several formats the first wins, so results come before the meshes that solvers start from. A view
 * beside a Gmsh mesh is often the size field that it was made from, and FreeFEM's files have no mark to be sure of.
 */
export const FORMATS: readonly Format[] = [openFoam, vtk, mfem, gmf, gmsh, gmshView, glvis, freeFem];
