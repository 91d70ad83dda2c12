// Two unit cubes side by side along x, each with its own reference, carrying p = x + yz and a wind.
const NODES = Array.from({ length: 12 }, (_, n) => [n % 3, Math.floor(n / 3) % 2, Math.floor(n / 6)]);
const rows = (row) => NODES.map((node) => row(node).join(" ")).join("\n");
export const HEAD = "MeshVersionFormatted 2\nDimension 3\n";
export const MESH = `${HEAD}Vertices 12\n${rows((node) => [...node, 0])}\nHexahedra 2\n1 2 5 4 7 8 11 10 1\n2 3 6 5 8 9 12 11 2\nEnd\n`;
export const solution = (k) =>
  `${HEAD}SolAtVertices 12\n2 1 2\n${rows(([x, y, z]) => [k * (x + y * z), -y, x, z])}\nReferenceStrings 2\n62 1 p\n62 2 wind\nEnd\n`;
