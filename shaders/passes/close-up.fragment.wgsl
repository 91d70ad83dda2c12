// Finds the point of a piece that is at each pixel, and colours it from the whole element's field.

flat varying record: u32;

const NEWTON_STEPS = 8u;
const NEWTON_RANGE = 1.25;
const IS_CURVE = CORNERS == 2u;

// The fit's value, then its derivatives along the chart's axes.
fn fitAt(record: u32, x: vec3f) -> mat4x4f {
  let squares = work[record].squares;
  let products = work[record].products;
  let changes = mat3x4f(
    2.0 * squares[0] * x.x + products[0] * x.y + products[1] * x.z,
    2.0 * squares[1] * x.y + products[0] * x.x + products[2] * x.z,
    2.0 * squares[2] * x.z + products[1] * x.x + products[2] * x.y);
  let linear = work[record].linear;
  let slopes = linear + changes;
  return mat4x4f(work[record].constant + (linear + 0.5 * changes) * x, slopes[0], slopes[1], slopes[2]);
}

@fragment
fn main(input: FragmentInputs) -> FragmentOutputs {
  let record = fragmentInputs.record;
  let element = u32(work[record].element);
  let origin = work[record].origin;
  let offset = fragmentInputs.position.xy - frame.centre - origin.xy;
  let convergence = frame.pixel * frame.convergence;
  let toResiduals = mat4x3f(vec3f(1.0, 0.0, 0.0), vec3f(0.0, 1.0, 0.0), vec3f(-convergence * offset, 0.0), vec3f(0.0, 0.0, 1.0));

  // `kept` stays where the fit holds. `x` is one step on from there, and for a thin piece may be far beyond it.
  var kept = vec3f(0.0);
  var x: vec3f;
  var fit: mat4x4f;
  var gradients: mat3x3f;
  var isFound = false;
  for (var n = 0u; n < NEWTON_STEPS && !isFound; n++) {
    fit = fitAt(record, kept);
    let residuals = toResiduals * fit;
    gradients = gradientsOf(residuals[1], residuals[2], residuals[3]);
    let step = (vec3f(offset, 0.0) - residuals[0]) * gradients;
    x = kept + step;
    fit[0] = fit * vec4f(1.0, step);
    let next = clamp(x, vec3f(-NEWTON_RANGE), vec3f(NEWTON_RANGE));
    isFound = length(residuals * vec4f(0.0, next - kept)) < 4e-3;
    kept = next;
  }
  let growth = 1.0 + convergence * fit[0].z;
  let moves = mat2x3f(vec3f(growth, 0.0, 0.0) * gradients, vec3f(0.0, growth, 0.0) * gradients);
  let overlap = work[record].overlap;

  // Pieces overlap, so a chart's own sides need no precision.
  let beyond = abs(x) - 1.02;
  var isInside = all(beyond <= vec3f(0.0));
  isFound = isFound && any(gradients[0] != vec3f(0.0)) && all(beyond <= overlap * sqrt(moves[0] * moves[0] + moves[1] * moves[1]));
  let drift = vec3f(0.0, 0.0, work[record].levelError) * gradients;
  var edgeDistance = LINE_REACH;
  var way = vec2f(0.0);
  for (var n = 0u; n < WALLS; n++) {
    let wall = work[record].walls[n];
    let margin = dot(wall, vec4f(x, 1.0));
    // Where the level grazes a wall, its error decides which of two cells it is in, and both may say the other.
    let flush = f32((u32(work[record].flushWalls) >> n) & 1u) * FLUSH_SLACK;
    let slack = abs(dot(wall.xyz, drift)) + flush;
    isInside = isInside && margin >= 0.0;
    isFound = isFound && margin + slack >= -overlap * length(wall.xyz * moves);
    way = longerWay(way, wall + vec4f(0.0, 0.0, 0.0, flush), x, moves);
    edgeDistance = min(edgeDistance, pixelsToWall(wall, x, moves, ((u32(work[record].outlines) >> n) & 1u) != 0u));
  }
  let steps = work[record].axes * moves;
  let at = pulledInside(work[record].centre + work[record].axes * x, steps, 1e6);
  let ray = rayThrough(fragmentInputs.position.xy);
  // In the overlap, the depth is that at the wall, from which a sheet that is seen edge on soon runs far. Then the way
  // back can also end far from the pixel, and such a fragment fills no gap.
  let onWall = fitAt(record, x + moves * limited(vec3f(way, 0.0), overlap).xy)[0];
  let miss = length((toResiduals * onWall).xy - offset) / (1.0 + convergence * onWall.z);
  isFound = isFound && abs(miss) <= 1.5 * overlap;
  let depth = origin.z + onWall.z * frame.pixel * spread(origin.z);
  let point = ray.origin + ray.direction * depth;
  if (!isFound || insideMargin(at) < -OVERSHOOT || !isInDepthRange(depth) || isClipped(point)) {
    discard;
  }

  var texel = withField(blankTexel(element, at, depth, select(FACE, LINE, IS_CURVE)), steps);
  if (!IS_CURVE) {
    let climb = vec3f(fit[1].z, fit[2].z, fit[3].z) * moves;
    let normal = unit(cross(frame.right * growth + ray.direction * climb.x, frame.up * growth + ray.direction * climb.y));
    let own = polygonNormalOf(element);
    texel.normal = facingNormal(select(normal, own, any(own != vec3f(0.0))), ray);
    texel.edgeDistance = edgeDistance;
  }
  let lift = select(work[record].lifts.y, work[record].lifts.x, isInside);
  emit(texel, depthBufferValue(max(depthOf(lifted(point, lift)), frame.nearDepth)));
}
