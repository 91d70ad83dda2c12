/** What both programs are asked to do. Planes are `normal · x = offset`. */
export const PLAN = {
  camera: { eye: [3, 1.6, 1.9], target: [0.5, 0.5, 0.5], up: [0, 0, 1] },
  normal: [1, 0.3, 0.2],
  offset: 0.75,
  move: 0.05,
  /** Apart from the slices, so that nothing fetched for them can serve. */
  crinkleOffset: 0.7,
  isovalue: 0.3,
};

const planeAt = (offset, mode) => ({ planes: [{ equation: [...PLAN.normal, -offset], mode, enabled: true }] });

export const VIEWS = {
  slice: planeAt(PLAN.offset, "slice"),
  move: planeAt(PLAN.offset + PLAN.move, "slice"),
  style: { isolines: { mode: "over", count: 10, values: [], width: 1.5 }, range: [-2, 2] },
  crinkle: { ...planeAt(PLAN.crinkleOffset, "crinkle"), isolines: undefined, range: undefined },
  iso: { planes: [], showSurface: false, isosurfaces: { values: [PLAN.isovalue], field: null, component: null } },
};

export const median = (values) => values.toSorted((a, b) => a - b)[Math.floor((values.length - 1) / 2)];
