// Lines through the reference shape, and where they meet its walls.

// Narrows an interval to where `start + rate * t` is between two bounds.
fn narrowed(interval: vec2f, start: f32, rate: f32, low: f32, high: f32) -> vec2f {
  let ends = (vec2f(low, high) - start) / select(rate, 1e-20, abs(rate) < 1e-20);
  return vec2f(max(interval.x, min(ends.x, ends.y)), min(interval.y, max(ends.x, ends.y)));
}

fn narrowedByWall(wall: vec4f, interval: vec2f, start: vec3f, rate: vec3f, error: f32) -> vec2f {
  let slack = error * dot(abs(wall.xyz), vec3f(1.0));
  return narrowed(interval, dot(wall, vec4f(start, 1.0)), dot(wall.xyz, rate), -slack, 2.0 + slack);
}

// The direction on the reference shape that moves a point least on the screen: across a thin cell, however that lies.
fn thinDirection(steps: mat2x3f) -> vec3f {
  let longer = unit(select(steps[1], steps[0], dot(steps[0], steps[0]) > dot(steps[1], steps[1])));
  return unit(steps * (longer * steps));
}

// A field of high degree can be followed this far beyond a wall.
const WALL_SLACK = 1e-4;

// The part of a line that is on the reference shape. Its ends are in the wrong order if there is none.
fn spanInside(start: vec3f, direction: vec3f) -> vec2f {
  return narrowedByWalls(vec2f(-1e30, 1e30), start, direction, WALL_SLACK);
}

// A pixel beside a thin cell is many thicknesses outside it. This is the point of the cell that is next to it, if one
// is within `reach` pixels. In a stout cell the way there can run along the wall, to a point with another value.
fn pulledInside(at: vec3f, steps: mat2x3f, reach: f32) -> vec3f {
  let across = thinDirection(steps);
  let span = spanInside(at, across);
  let way = clamp(0.0, span.x, span.y);
  return at + across * select(0.0, way, span.x < span.y && abs(way) <= reach * length(across * steps));
}

fn pixelsBeyondWall(wall: vec4f, at: vec3f, steps: mat2x3f, slack: f32) -> f32 {
  return (-dot(wall, vec4f(at, 1.0)) - slack) / max(length(wall.xyz * steps), 1e-20);
}
