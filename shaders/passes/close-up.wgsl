// A piece of an element that is too many pixels wide for float32. core/close-up/ makes them in float64, for each frame.

struct Piece {
  // The pixel, from the line of sight, and the depth that the fit is relative to.
  origin: vec3f,
  element: f32,
  // A rectangle around the piece, in pixels: its ranges along a unit vector, and across that.
  ranges: vec4f,
  along: vec2f,
  // For `lifted`: inside the element's walls, and beyond them.
  lifts: vec2f,
  // In pixels: how far it is drawn beyond its walls.
  overlap: f32,
  // A bit for each wall that is outlined, and for each that a section or isosurface lies in.
  outlines: f32,
  flushWalls: f32,
  // How far the fit's level can be from the true one.
  levelError: f32,
  // x, y, depth and the level as quadratics of the chart's coordinates, which run from -1 to 1.
  constant: vec4f,
  linear: mat3x4f,
  squares: mat3x4f,
  products: mat3x4f,
  // From the chart to the reference shape.
  centre: vec3f,
  axes: mat3x3f,
  // In the chart's coordinates.
  walls: array<vec4f, 6>,
}

var<storage,read> work: array<Piece>;
