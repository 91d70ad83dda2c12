// Follows each pixel's ray through a box, to the first point inside the cell where the field has the isovalue.

flat varying record: u32;

const SEGMENTS = 3.0;
const MAX_SAMPLES = 48u;
// Newton's last step, on the reference shape. It leaves its square times the field's bend, which grows like degree^4.
const LAST_STEP = min(2e-4, 4e-3 / (LEVEL_DEGREE * LEVEL_DEGREE));

struct Sample {
  depth: f32,
  // The field less the isovalue, and its derivative along the ray.
  excess: f32,
  slope: f32,
  at: vec3f,
  gradients: mat3x3f,
  normal: vec3f,
  // Whether `at` is the reference point of the sample; far outside a bent cell there may be none.
  isSound: bool,
}

// What the scan remembers of a sample. A software GPU copies every number of a variable at each assignment.
struct Reading {
  depth: f32,
  excess: f32,
  slope: f32,
}

// The search for the reference point ends after a step that is shorter than `enough`.
fn sampleAt(element: u32, placement: Placement, ray: Ray, depth: f32, guess: vec3f, enough: f32) -> Sample {
  let point = ray.origin + ray.direction * depth;
  var at = guess;
  var gradients: mat3x3f;
  var isSound = AFFINE;
  for (var n = 0u; n < select(6u, 1u, AFFINE); n++) {
    let jet = placedJet(element, placement, at);
    gradients = gradientsOf(jet[1], jet[2], jet[3]);
    let step = (point - jet[0]) * gradients;
    at += select(limited(step, 0.5), step, AFFINE);
    if (length(step) < enough || length(point - jet[0]) < 0.25 * overlapAt(point, placement)) {
      isSound = true;
      break;
    }
  }
  let jet = levelQuantity(element, at);
  let normal = gradients * jet.yzw;
  return Sample(depth, jet.x - draw.isovalue, dot(normal, ray.direction), at, gradients, normal, isSound);
}

// Where the field turns back between two samples on one side, if their tangents say that it may have crossed; else the
// second one's depth.
fn turningDepth(before: Reading, after: Reading) -> f32 {
  let span = after.depth - before.depth;
  let approaches = before.excess * before.slope < 0.0 && after.excess * after.slope > 0.0;
  let canReach = abs(before.excess / before.slope) + abs(after.excess / after.slope) < 1.5 * span;
  let turn = before.depth + span * clamp(before.slope / (before.slope - after.slope), 0.1, 0.9);
  return select(after.depth, turn, approaches && canReach && span > 0.25 * pixelSize(after.depth));
}

// The part of a ray that is in a box, and the reference point where it starts and its change along the ray.
struct Passage {
  interval: vec2f,
  start: vec3f,
  rate: vec3f,
  // If the ray has at most one root: its part along the unit normal of the slab. Else 0.
  slant: f32,
}

// One loop scans and then closes in on each root, so that the polynomials are inlined once. A miss is not sound.
// Where there is at most one root, Newton's method goes straight for it, and the scan begins only if that goes astray.
fn firstRoot(element: u32, placement: Placement, ray: Ray, passage: Passage) -> Sample {
  let interval = passage.interval;
  // A ray can clip a box for so short a way that float32 has no third of it.
  let stride = max((interval.y - interval.x) / SEGMENTS, 3e-7 * abs(interval.x));
  var isDirect = passage.slant != 0.0;
  var depth = select(interval.x, 0.5 * (interval.x + interval.y), isDirect);
  var guess = passage.start + passage.rate * (depth - interval.x);
  var lastStep = 0.0;
  var hasBefore = false;
  var before: Reading;
  var after: Reading;
  var bracket = vec2f(0.0);
  var isClosingIn = false;
  var root: Sample;
  for (var n = 0u; n < MAX_SAMPLES; n++) {
    let enough = select(1e-3 / f32(DEGREE), select(1e-3, 0.1, n == 0u), isDirect);
    let now = sampleAt(element, placement, ray, depth, guess, enough);
    let sameSide = (now.excess > 0.0) == (before.excess > 0.0);
    let point = ray.origin + ray.direction * depth;
    let overlap = overlapAt(point, placement);
    let step = -now.excess / now.slope;
    let refStep = ray.direction * now.gradients * step;
    let size = length(refStep);
    let isNear = isDirect || abs(step) < 16.0 * overlap;
    let at = select(now.at, now.at + refStep, isNear);
    let last = select(0.0, step, isNear);
    let isOwn = now.isSound && isInside(at, now.gradients, 4.0 * overlap) && !isClipped(point + ray.direction * last);
    var isFound = false;
    var isOver = false;
    var moveOn = false;
    if (isDirect) {
      let beyond = max(interval.x - depth - step, depth + step - interval.y);
      isDirect = now.isSound && now.slope / passage.slant > 0.5 * length(now.normal) && n < 6u;
      // Each step is about the square of the one before, so two of them tell what the second one leaves.
      let isDone = n > 0u && (size < 1e-6 || (size < 10.0 * LAST_STEP && size * size * size < 1e-6 * lastStep * lastStep));
      isOver = isDirect && (isDone || beyond > 0.5 * abs(step));
      isFound = isOver && isOwn && beyond <= 0.0;
      lastStep = size;
      depth = select(interval.x, depth + step, isDirect);
    } else if (isClosingIn) {
      bracket = select(vec2f(bracket.x, depth), vec2f(depth, bracket.y), sameSide);
      let isDone = (isNear && size < LAST_STEP) || bracket.y - bracket.x < 0.25 * overlap;
      isFound = isDone && isOwn;
      // A root well outside the cell is not worth finding exactly.
      moveOn = isDone || insideMargin(now.at) < -0.02 - 4.0 * size;
      isClosingIn = !moveOn;
      let newton = depth + step;
      depth = select(0.5 * (bracket.x + bracket.y), newton, newton > bracket.x && newton < bracket.y);
    } else {
      after = Reading(now.depth, now.excess, now.slope);
      if (hasBefore && !sameSide) {
        isClosingIn = true;
        bracket = vec2f(before.depth, now.depth);
        depth = mix(before.depth, now.depth, before.excess / (before.excess - now.excess));
      } else {
        depth = select(now.depth, turningDepth(before, after), hasBefore);
        moveOn = depth == now.depth;
      }
    }
    if (isFound || isOver || (moveOn && after.depth >= interval.y)) {
      root = Sample(now.depth + last, 0.0, 0.0, at, now.gradients, now.normal, isFound);
      break;
    }
    if (n + 1u == MAX_SAMPLES) {
      markInexact(element);
    }
    if (moveOn) {
      before = after;
      hasBefore = true;
      depth = select(after.depth + stride, interval.y, after.depth + 1.01 * stride >= interval.y);
    }
    guess = select(passage.start, now.at + ray.direction * now.gradients * (depth - now.depth), now.isSound);
  }
  return root;
}

@fragment
fn main(input: FragmentInputs) -> FragmentOutputs {
  let box = &work[fragmentInputs.record];
  let element = u32(box.element);
  let placement = fullSize(element);
  let ray = rayThrough(fragmentInputs.position.xy);

  // The ray in the file's units, from the box's centre, and then in the cell's affine fit.
  let origin = (ray.origin - placement.origin) / placement.scale - box.centre;
  let direction = ray.direction / placement.scale;
  let start = origin * box.rows;
  let rate = direction * box.rows;
  var interval = vec2f(firstDepth(), frame.farDepth);
  interval = narrowed(interval, start.x, rate.x, box.low.x, box.high.x);
  interval = narrowed(interval, start.y, rate.y, box.low.y, box.high.y);
  interval = narrowed(interval, start.z, rate.z, box.low.z, box.high.z);
  interval = narrowed(interval, dot(box.gradient, origin), dot(box.gradient, direction), box.slab.x, box.slab.y);
  interval = narrowedByWalls(interval, box.at + start, rate, box.error);

  var root: Sample;
  if (interval.x < interval.y) {
    let isSoonThrough = SEGMENTS * (box.slab.y - box.slab.x) * length(rate) < abs(dot(box.gradient, direction));
    let slant = select(0.0, dot(unit(box.gradient), ray.direction), isSoonThrough && box.isNearlyLinear > 0.0);
    root = firstRoot(element, placement, ray, Passage(interval, box.at + start + rate * interval.x, rate, slant));
  }
  var texel: Texel;
  if (root.isSound) {
    let normal = unit(root.normal);
    let steps = stepsOn(normal, root.depth, ray, root.gradients);
    texel = faceTexel(element, root.at, root.depth, steps, facingNormal(normal, ray), trueWallsOf(element));
  } else {
    discard;
  }
  emit(texel, depthBufferValue(root.depth));
}
