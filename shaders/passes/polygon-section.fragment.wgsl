// Keeps the fragments whose centres are in the triangle itself.

flat varying element: u32;
flat varying planeOffset: f32;
flat varying first: vec3f;
flat varying second: vec3f;
flat varying third: vec3f;

@fragment
fn main(input: FragmentInputs) -> FragmentOutputs {
  let element = fragmentInputs.element;
  let lines = transpose(mat3x3f(fragmentInputs.first, fragmentInputs.second, fragmentInputs.third));
  let pixel = fragmentInputs.position.xy - frame.centre;
  let sides = fence3(fence3(lines[0] * pixel.x) + fence3(lines[1] * pixel.y)) + lines[2];
  let sum = sides.x + sides.y + sides.z;
  let ray = rayThrough(fragmentInputs.position.xy);
  let depth = (fragmentInputs.planeOffset - dot(draw.normal, ray.origin)) / dot(draw.normal, ray.direction);
  if (sum == 0.0 || any(sides * sign(sum) < vec3f(0.0)) || isClipped(ray.origin + ray.direction * depth)) {
    discard;
  }
  let at = sides.yz / sum;
  let right = (lines[0].yz - at * dot(lines[0], vec3f(1.0))) / sum;
  let up = (lines[1].yz - at * dot(lines[1], vec3f(1.0))) / sum;
  let steps = mat2x3f(vec3f(right, 0.0), vec3f(up, 0.0));
  let texel = faceTexel(element, vec3f(at, 0.0), depth, steps, facingNormal(draw.normal, ray), trueWallsOf(element));
  emit(texel, fragmentInputs.position.z);
}
