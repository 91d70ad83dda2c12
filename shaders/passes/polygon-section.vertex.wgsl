// A triangle of the section of a polyhedron. core/cuts/poly-section.ts lays them out. The rasteriser rounds vertices, so
// a larger triangle is drawn, and each fragment tests its own centre against the true one.

flat varying element: u32;
flat varying planeOffset: f32;
// For each corner: a linear function of the pixel that is 0 on the opposite edge.
flat varying first: vec3f;
flat varying second: vec3f;
flat varying third: vec3f;

// The place on the screen in pixels, once it is divided by z.
fn onScreen(point: vec3f) -> vec3f {
  let x = fence3(vec3f(frame.right.x, frame.up.x, frame.forward.x) * point.x);
  let y = fence3(vec3f(frame.right.y, frame.up.y, frame.forward.y) * point.y);
  let seen = fence3(fence3(x + y) + fence3(vec3f(frame.right.z, frame.up.z, frame.forward.z) * point.z));
  return fence3(vec3f(seen.xy / frame.pixel, 1.0 + fence(seen.z * frame.convergence)));
}

// Swapping the ends changes only the sign, to the last bit. So a pixel is in just one of two triangles with a shared edge.
fn lineThrough(a: vec3f, b: vec3f) -> vec3f {
  let sum = fence3(a + b);
  let step = fence3(b - a);
  return fence3(sum.yzx * step.zxy) - fence3(sum.zxy * step.yzx);
}

// A corner of a triangle that holds all within `margin` of this one.
fn grown(points: mat3x3f, corner: u32, margin: f32) -> vec3f {
  let edges = mat3x3f(points[2] - points[1], points[0] - points[2], points[1] - points[0]);
  let sizes = vec3f(length(edges[0]), length(edges[1]), length(edges[2]));
  let perimeter = sizes.x + sizes.y + sizes.z;
  let area = length(cross(edges[0], edges[1]));
  let weights = vec3f(vec3u(corner) == vec3u(0u, 1u, 2u));
  let scaled = points * weights + (points * (weights - sizes / perimeter)) * (margin * perimeter / area);
  // Scaled about its incentre, a sliver would grow very long. It gets a triangle around its bounding rectangle.
  let size = max(sizes.x, max(sizes.y, sizes.z));
  let longest = select(select(vec3f(0.0, 0.0, 1.0), vec3f(0.0, 1.0, 0.0), sizes.y == size), vec3f(1.0, 0.0, 0.0), sizes.x == size);
  let along = unit(edges * longest);
  let across = cross(draw.normal, along) * (area / size + margin);
  let middle = points * (0.5 - 0.5 * longest);
  let around = middle + along * ((size + 2.0 * margin) * (weights.y - weights.x)) + across * (4.0 * weights.z - 1.0);
  return select(around, scaled, area > margin * perimeter);
}

@vertex
fn main(input: VertexInputs) -> FragmentInputs {
  let element = vertexInputs.vertexIndex / 3u;
  let corner = vertexInputs.vertexIndex % 3u;
  let points = mat3x3f(scenePoint(element, 0u), scenePoint(element, 1u), scenePoint(element, 2u));
  let slant = abs(dot(frame.forward + points[0] * frame.convergence, draw.normal)) / spread(max(depthOf(points[0]), frame.nearDepth));
  let farthest = max(depthOf(points[0]), max(depthOf(points[1]), depthOf(points[2])));
  let point = grown(points, corner, 0.125 * pixelSize(farthest) / max(slant, 0.02));
  let seen = mat3x3f(onScreen(points[0]), onScreen(points[1]), onScreen(points[2]));
  vertexOutputs.element = element;
  vertexOutputs.planeOffset = dot(draw.normal, points[0]);
  vertexOutputs.first = lineThrough(seen[1], seen[2]);
  vertexOutputs.second = lineThrough(seen[2], seen[0]);
  vertexOutputs.third = lineThrough(seen[0], seen[1]);
  vertexOutputs.position = select(project(lifted(point, sectionLift(0u))), NOWHERE, isHidden(element));
}
