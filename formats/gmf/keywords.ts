import type { PatchShape } from "../../core/element/shapes";

/** What a keyword says about elements of one shape and degree. */
export type ElementRole = "elements" | "ordering" | "highOrderSolution" | "positions";
/** What it says about a shape, whatever the degree. */
export type ShapeRole = "solution" | "solutionIndices" | "referenceElement";

export interface Keyword {
  name: string;
  /** In binary files and in ReferenceStrings. */
  code: number;
  role?: ElementRole | ShapeRole;
  shape?: PatchShape;
  degree?: number;
}

type Codes = Record<ElementRole, number[]> & Record<ShapeRole, number>;

// Lists go from degree 1 to degree 4.
// prettier-ignore
const FAMILIES: [PatchShape, plural: string, singular: string, Codes][] = [
  ["edge", "Edges", "Edges", {
    elements: [5, 25, 92, 93], ordering: [141, 127, 128, 142], highOrderSolution: [104, 105, 106, 156],
    positions: [163, 164, 165, 166], solution: 63, solutionIndices: 71, referenceElement: 191 }],
  ["triangle", "Triangles", "Triangle", {
    elements: [6, 24, 90, 91], ordering: [143, 129, 130, 144], highOrderSolution: [107, 108, 109, 157],
    positions: [167, 168, 169, 170], solution: 64, solutionIndices: 72, referenceElement: 192 }],
  ["quadrilateral", "Quadrilaterals", "Quadrilateral", {
    elements: [7, 27, 88, 89], ordering: [145, 131, 132, 146], highOrderSolution: [110, 111, 112, 158],
    positions: [171, 172, 173, 174], solution: 65, solutionIndices: 73, referenceElement: 193 }],
  ["tetrahedron", "Tetrahedra", "Tetrahedron", {
    elements: [8, 30, 96, 97], ordering: [147, 133, 134, 148], highOrderSolution: [113, 114, 115, 159],
    positions: [175, 176, 177, 178], solution: 66, solutionIndices: 74, referenceElement: 194 }],
  ["pyramid", "Pyramids", "Pyramid", {
    elements: [49, 87, 100, 101], ordering: [149, 135, 136, 150], highOrderSolution: [116, 117, 118, 160],
    positions: [179, 180, 181, 182], solution: 26, solutionIndices: 28, referenceElement: 195 }],
  ["prism", "Prisms", "Prism", {
    elements: [9, 86, 102, 103], ordering: [151, 137, 138, 152], highOrderSolution: [119, 120, 121, 161],
    positions: [183, 184, 185, 186], solution: 67, solutionIndices: 75, referenceElement: 196 }],
  ["hexahedron", "Hexahedra", "Hexahedron", {
    elements: [10, 33, 98, 99], ordering: [153, 139, 140, 154], highOrderSolution: [122, 123, 124, 162],
    positions: [187, 188, 189, 190], solution: 68, solutionIndices: 76, referenceElement: 197 }],
];

// prettier-ignore
const PLAIN = {
  MeshVersionFormatted: 1, Dimension: 3, Vertices: 4, Polyhedra: 46, Polygons: 47, End: 54, SolAtVertices: 62,
  DSolAtVertices: 69, Time: 78, Comments: 81, BezierBasis: 125, FloatingPointPrecision: 155, ReferenceStrings: 199,
  BoundaryPolygonHeaders: 203, BoundaryPolygonVertices: 204, InnerPolygonHeaders: 205, InnerPolygonVertices: 206,
  PolyhedraHeaders: 207, PolyhedraFaces: 208, SolAtBoundaryPolygons: 218, SolAtPolyhedra: 219,
};

/** Hints for meshers, which change nothing in the picture and so are skipped without a warning. */
// prettier-ignore
const HINTS = {
  Corners: 13, Ridges: 14, RequiredVertices: 15, RequiredEdges: 16, RequiredTriangles: 17, RequiredQuadrilaterals: 18,
  TangentAtEdgeVertices: 19, NormalAtVertices: 20, NormalAtTriangleVertices: 21, NormalAtQuadrilateralVertices: 22,
  AngleOfCornerBound: 23, BoundingBox: 50, Tangents: 59, Normals: 60, TangentAtVertices: 61, Iterations: 77,
};

function familyKeywords([shape, plural, singular, codes]: (typeof FAMILIES)[number]): Keyword[] {
  const letter = shape === "quadrilateral" || shape === "hexahedron" ? "Q" : "P";
  const byDegree = [1, 2, 3, 4].flatMap((degree) => {
    const full = `${plural}${letter}${degree}`;
    const names: [ElementRole, string][] = [
      ["elements", degree === 1 ? plural : full],
      ["ordering", `${full}Ordering`],
      ["highOrderSolution", `HOSolAt${full}`],
      ["positions", `HOSolAt${full}NodesPositions`],
    ];
    return names.map(([role, name]) => ({ name, code: codes[role][degree - 1], role, shape, degree }));
  });
  const names: [ShapeRole, string][] = [
    ["solution", `SolAt${plural}`],
    ["solutionIndices", `ISolAt${plural}`],
    ["referenceElement", `${singular}ReferenceElement`],
  ];
  return [...byDegree, ...names.map(([role, name]) => ({ name, code: codes[role], role, shape }))];
}

const KEYWORDS: Keyword[] = [
  ...FAMILIES.flatMap(familyKeywords),
  ...Object.entries({ ...PLAIN, ...HINTS }).map(([name, code]) => ({ name, code })),
];
const BY_CODE = new Map(KEYWORDS.map((keyword) => [keyword.code, keyword]));
const BY_NAME = new Map(KEYWORDS.map((keyword) => [keyword.name.toLowerCase(), keyword]));
// The spellings of older Medit files.
const ALIASES = { tetrahedrons: 8, tetraedra: 8, quadrangles: 7, pentahedra: 9, hexaedra: 10 };
for (const [alias, code] of Object.entries(ALIASES)) BY_NAME.set(alias, BY_CODE.get(code) as Keyword);

export const keywordWithCode = (code: number): Keyword => BY_CODE.get(code) ?? { name: `keyword ${code}`, code };
export const keywordNamed = (name: string): Keyword => BY_NAME.get(name.toLowerCase()) ?? { name, code: -1 };
export const isHint = (keyword: Keyword): boolean => Object.hasOwn(HINTS, keyword.name);

export const keywordFor = (role: ElementRole, shape: PatchShape, degree: number): Keyword | undefined =>
  KEYWORDS.find((keyword) => keyword.role === role && keyword.shape === shape && keyword.degree === degree);
