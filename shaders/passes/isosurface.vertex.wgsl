// A quadrilateral on the screen around a prism that holds a piece of isosurface. core/cuts/iso-boxes.ts lays them out.

flat varying record: u32;

// The corners of a prism on the screen, in pixels: x and y of those of its bottom, and of its top.
struct Corners {
  bottomX: vec4f,
  bottomY: vec4f,
  topX: vec4f,
  topY: vec4f,
}

// How far the corners reach along a unit normal, with room for the rasteriser's rounding.
fn reachOf(corners: Corners, normal: vec2f) -> f32 {
  let most = max(corners.bottomX * normal.x + corners.bottomY * normal.y, corners.topX * normal.x + corners.topY * normal.y);
  return max(max(most.x, most.y), max(most.z, most.w)) + 0.125;
}

@vertex
fn main(input: VertexInputs) -> FragmentInputs {
  let record = vertexInputs.vertexIndex / 4u;
  let element = u32(work[record].element);
  let placement = fullSize(element);
  let centre = placement.origin + work[record].centre * placement.scale;
  let axes = transpose(mat3x3f(frame.right, frame.up, frame.forward));
  let base = work[record].base;
  let offsets = mat3x4f(
    vec4f(base[0], base[3], base[6], base[9]),
    vec4f(base[1], base[4], base[7], base[10]),
    vec4f(base[2], base[5], base[8], base[11])) * placement.scale;
  let middle = axes * centre;
  let lift = axes * work[record].lift * placement.scale;
  let x = offsets * frame.right + middle.x;
  let y = offsets * frame.up + middle.y;
  let depth = offsets * frame.forward + middle.z;
  let bottom = 1.0 / (frame.pixel * (1.0 + (depth - lift.z) * frame.convergence));
  let top = 1.0 / (frame.pixel * (1.0 + (depth + lift.z) * frame.convergence));
  let corners = Corners((x - lift.x) * bottom, (y - lift.y) * bottom, (x + lift.x) * top, (y + lift.y) * top);

  // The sides follow the edges of the base. A triangle's last corner is there twice, and gets a side across it.
  let ringX = corners.bottomX + corners.topX;
  let ringY = corners.bottomY + corners.topY;
  var edgeX = ringX.yzwx - ringX;
  var edgeY = ringY.yzwx - ringY;
  let area = dot(ringX - ringX.x, edgeY) - dot(ringY - ringY.x, edgeX);
  let sizes = sqrt(edgeX * edgeX + edgeY * edgeY);
  edgeX /= max(sizes, vec4f(1e-20));
  edgeY /= max(sizes, vec4f(1e-20));
  if (sizes.z <= 1e-3 * sizes.w) {
    let across = normalize(vec2f(edgeX.y + edgeX.w, edgeY.y + edgeY.w));
    edgeX.z = across.x;
    edgeY.z = across.y;
  }
  // A base that is seen nearly edge on has sides that meet far away. A rectangle along it is then smaller.
  let turn = select(-1.0, 1.0, area > 0.0);
  let followsBase = all((edgeX * edgeY.yzwx - edgeY * edgeX.yzwx) * turn > vec4f(0.2));
  let size = max(max(sizes.x, sizes.y), max(sizes.z, sizes.w));
  let first = select(select(select(3, 2, sizes.z == size), 1, sizes.y == size), 0, sizes.x == size);
  let along = select(vec2f(1.0, 0.0), vec2f(edgeX[first], edgeY[first]), size > 1e-6);
  let normalX = select(vec4f(along.y, along.x, -along.y, -along.x), edgeY * turn, followsBase);
  let normalY = select(vec4f(-along.x, along.y, along.x, -along.y), -edgeX * turn, followsBase);
  let side = (vertexInputs.vertexIndex ^ ((vertexInputs.vertexIndex >> 1u) & 1u)) & 3u;
  let a = vec2f(normalX[side], normalY[side]);
  let b = vec2f(normalX[(side + 1u) & 3u], normalY[(side + 1u) & 3u]);
  let pixel = (vec2f(b.y, -b.x) * reachOf(corners, a) - vec2f(a.y, -a.x) * reachOf(corners, b)) / (a.x * b.y - a.y * b.x);

  let nearest = depth - abs(lift.z);
  let isPartlyBehind = any(nearest < vec4f(frame.nearDepth));
  let isBehind = all(depth + abs(lift.z) < vec4f(frame.nearDepth));
  let position = select(2.0 * (pixel + frame.centre) / frame.viewport - 1.0, rectangleCorner(vertexInputs.vertexIndex), isPartlyBehind);
  vertexOutputs.record = record;
  vertexOutputs.position = select(vec4f(position, 0.5, 1.0), NOWHERE, isHidden(element) || isBehind);
}
