// Sections and isosurfaces of thin cells. Float32 cannot tell a depth or a height from a cell's thickness, so neither
// is used: Newton's method solves for the reference point that is at the pixel and on the level.

const THIN_STEPS = 12u;
// The last step, on the reference shape. It leaves its square times the level's bend, which grows like degree^4.
const LAST_THIN_STEP = min(3e-4 / f32(DEGREE), 4e-3 / (LEVEL_DEGREE * LEVEL_DEGREE));

struct ThinHit {
  at: vec3f,
  point: vec3f,
  // The change of the reference coordinates across one pixel, to the right and upwards, and that of the point.
  steps: mat2x3f,
  tangents: mat2x3f,
  isFound: bool,
  // Whether the pixel is on the cell itself, and not in the overlap around it.
  isInside: bool,
  // Whether the steps ran out while they still pointed into the cell.
  isUnsolved: bool,
}

// The direction on the reference shape that moves a point least in space. The adjugate gives it without a determinant.
fn acrossCell(jet: mat4x3f) -> vec3f {
  let faces = mat3x3f(cross(jet[2], jet[3]), cross(jet[3], jet[1]), cross(jet[1], jet[2]));
  let sizes = vec3f(1.0) * mat3x3f(abs(faces[0]), abs(faces[1]), abs(faces[2]));
  let largest = select(select(faces[2], faces[1], sizes.y > sizes.z), faces[0], sizes.x > max(sizes.y, sizes.z));
  return unit(unit(faces * unit(unit(largest) * faces)) * faces);
}

// `reach` is the longest step across the cell, which keeps the search from jumping to another wave of the level.
fn thinHit(element: u32, placement: Placement, ray: Ray, start: vec3f, reach: f32) -> ThinHit {
  let aside = ray.origin * mat2x3f(frame.right, frame.up);
  let lean = aside * frame.convergence;
  let toScreen = transpose(mat2x3f(frame.right - frame.forward * lean.x, frame.up - frame.forward * lean.y));
  var hit: ThinHit;
  hit.at = start;
  for (var n = 0u; n < THIN_STEPS; n++) {
    let at = hit.at;
    let jet = placedJet(element, placement, at);
    let size = pixelSize(depthOf(jet[0]));
    let seen = toScreen * jet * (1.0 / size);
    let found = levelQuantity(element, at) - vec4f(draw.isovalue, 0.0, 0.0, 0.0);
    let level = found / max(max(abs(found.y), abs(found.z)), max(abs(found.w), 1e-30));
    let gradients = gradientsOf(vec3f(seen[1], level.y), vec3f(seen[2], level.z), vec3f(seen[3], level.w));
    let overlap = overlapAt(jet[0], placement) / size;
    // A miss that is only rounding can be much of a thickness, and would never let the steps settle.
    let miss = aside / size - seen[0];
    let step = vec3f(select(miss, vec2f(0.0), n > 1u && length(miss) < 0.25 * overlap), -level.x) * gradients;
    hit.steps = mat2x3f(vec3f(1.0, 0.0, 0.0) * gradients, vec3f(0.0, 1.0, 0.0) * gradients);

    // Across a curved cell a step is thousands of thicknesses long. That part alone is cut short, so the rest converges.
    let across = acrossCell(jet);
    let wanted = dot(step, across);
    let base = at + limited(step - across * wanted, 0.6);
    let span = spanInside(base, across);
    let allowed = select(dot(CENTRE - base, across) + vec2f(-0.5, 0.5), span, span.x < span.y);
    hit.at = base + across * clamp(clamp(wanted, -reach, reach), allowed.x, allowed.y);

    let taken = vec4f(0.0, hit.at - at);
    // Steps that go on, and go nowhere in space, are the rounding of the level.
    let isDone = length(taken) < LAST_THIN_STEP || (n > 5u && length(jet * taken) < overlap * size);
    let doubt = select(length(taken), 0.0, isDone);
    let isClear = pixelsOutside(at + step, hit.steps, FLUSH_SLACK + doubt) > overlap + select(2.0 * length(seen * taken), 0.0, isDone);
    hit.point = jet[0] + jet * taken;
    hit.tangents = mat3x3f(jet[1], jet[2], jet[3]) * hit.steps;
    hit.isInside = insideMargin(at + step) >= 0.0;
    hit.isFound = isDone && !isClear && insideMargin(hit.at) > -4.0 * WALL_SLACK && any(gradients[0] != vec3f(0.0));
    hit.isUnsolved = !isDone && hit.isInside;
    if (isDone || (isClear && n > 0u && doubt < 0.05)) {
      break;
    }
  }
  return hit;
}
