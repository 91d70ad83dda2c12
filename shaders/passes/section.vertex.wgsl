// A rectangle that covers the part of a plane inside a cell. core/cuts/covers.ts lays them out.

flat varying element: u32;
// The walls to outline, and then whether the cover yields to that of the cell across a face.
flat varying flags: u32;
flat varying plane: vec4f;
varying point: vec3f;
// Exact in an affine cell; in a curved one, where Newton's method starts.
varying at: vec3f;

fn vectorOf(floats: array<f32, 3>) -> vec3f {
  return vec3f(floats[0], floats[1], floats[2]);
}

// A corner of the polygon that a cover is cut down to, with its sides moved outwards. `sizes` are the cover's half axes.
fn grownCorner(corners: array<u32, 4>, vertex: u32, sizes: vec2f, margin: f32) -> vec2f {
  let count = select(4u, 3u, corners[2] == corners[3]);
  let own = min((vertex ^ ((vertex >> 1u) & 1u)) & 3u, count - 1u);
  let corner = unpack2x16snorm(corners[own]);
  let into = normalize((corner - unpack2x16snorm(corners[(own + count - 1u) % count])) * sizes);
  let onwards = normalize((unpack2x16snorm(corners[(own + 1u) % count]) - corner) * sizes);
  let mitre = vec2f(into.y + onwards.y, -into.x - onwards.x) / (1.0 + dot(into, onwards));
  return corner + mitre * margin / sizes;
}

@vertex
fn main(input: VertexInputs) -> FragmentInputs {
  let cover = work[vertexInputs.vertexIndex / 4u];
  let element = u32(cover.element);
  let centre = scenePoint(element, 0u) + cover.centre * frame.scale;
  let axes = mat2x3f(cover.along, vectorOf(cover.across)) * frame.scale;
  let corner = rectangleCorner(vertexInputs.vertexIndex);
  // The rasteriser rounds vertices, so the cover is grown by a part of a pixel as seen from here.
  let tight = centre + axes * corner;
  let sight = frame.forward + tight * frame.convergence;
  let sizes = vec2f(length(axes[0]), length(axes[1]));
  let normal = cross(axes[0] / sizes.x, axes[1] / sizes.y);
  let slant = abs(dot(sight, normal));
  let margin = 0.125 * pixelSize(depthOf(tight)) / max(slant, 0.05);
  var grown = corner * (1.0 + margin / sizes);
  if (!AFFINE && cover.corners[0] != cover.corners[1]) {
    grown = grownCorner(cover.corners, vertexInputs.vertexIndex, sizes, margin);
  }
  let point = centre + axes * grown;
  vertexOutputs.element = element;
  vertexOutputs.flags = u32(cover.flags);
  vertexOutputs.plane = vec4f(normal, dot(normal, centre));
  vertexOutputs.point = point;
  vertexOutputs.at = vectorOf(cover.at) + vectorOf(cover.atAlong) * grown.x + vectorOf(cover.atAcross) * grown.y;
  vertexOutputs.position = select(project(lifted(point, sectionLift(u32(cover.flags)))), NOWHERE, isHidden(element));
}
