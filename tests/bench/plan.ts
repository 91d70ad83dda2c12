/** What both programs are asked to do. Planes are `normal · x = offset`. */
export const CUBE = {
  camera: { eye: [3, 1.6, 1.9], target: [0.5, 0.5, 0.5], up: [0, 0, 1] },
  normal: [1, 0.3, 0.2],
  offset: 0.75,
  move: 0.05,
  /** Apart from the slices, so that nothing fetched for them can serve. */
  crinkleOffset: 0.7,
  isovalue: 0.3,
};

const planeAt = (offset, mode) => ({ planes: [{ equation: [...CUBE.normal, -offset], mode, enabled: true }] });

CUBE.views = {
  open: {},
  slice: planeAt(CUBE.offset, "slice"),
  move: planeAt(CUBE.offset + CUBE.move, "slice"),
  style: { isolines: { mode: "over", count: 10, values: [], width: 1.5 }, range: [-2, 2] },
  crinkle: { ...planeAt(CUBE.crinkleOffset, "crinkle"), isolines: undefined, range: undefined },
  iso: { planes: [], showSurface: false, isosurfaces: { values: [CUBE.isovalue], field: null, component: null } },
};

const BODY = { id: "body", kind: "surface", references: ["motorBikeGroup"], field: "p", edges: { show: false } };
const withBody = (layer) => ({ layers: [BODY, { ...layer, edges: BODY.edges }] });

/** OpenFOAM's tutorial, at its last step. The body stays in the picture, and no layer has edges, as in ParaView. */
export const MOTORBIKE = {
  camera: { eye: [-1.9, -3.6, 1.9], target: [0.75, 0, 0.65], up: [0, 0, 1] },
  normal: [0, 1, 0],
  offset: 0.01,
  move: 0.05,
  crinkleOffset: 0.11,
  seeds: { from: [-1, 0.01, 0.05], to: [-1, 0.01, 1.5], count: 100 },
  isovalue: 1000,
  force: { kind: "integral", of: "p * normal", on: ["motorBikeGroup"] },
};

const sectionAt = (offset, mode) =>
  withBody({ kind: "section", equation: [...MOTORBIKE.normal, -offset], mode, field: "p" });

MOTORBIKE.views = {
  open: { layers: [BODY] },
  slice: sectionAt(MOTORBIKE.offset, "slice"),
  move: sectionAt(MOTORBIKE.offset + MOTORBIKE.move, "slice"),
  crinkle: sectionAt(MOTORBIKE.crinkleOffset, "crinkle"),
  streamlines: withBody({
    kind: "streamlines",
    vector: "U",
    colourBy: "solid",
    tubes: false,
    direction: "forward",
    ...MOTORBIKE.seeds,
  }),
  q: {
    derived: [{ name: "Q", expression: "qcriterion(U)" }],
    ...withBody({ kind: "isosurface", of: { field: "Q" }, values: [MOTORBIKE.isovalue], colourBy: "solid" }),
  },
};

export const SLOW_NETWORK = { megabits: 20, roundTripMs: 40 };

/** Frames of an orbit, each about 3 degrees on from the last. */
export const ORBIT_FRAMES = 9;

export const median = (values) => values.toSorted((a, b) => a - b)[Math.floor((values.length - 1) / 2)];
