// WGSL lets a compiler regroup arithmetic whatever the brackets say, and Metal's does. A fenced value is rounded as
// written: no compiler can see through an XOR with a uniform. WGSL has no overloads, so each width has a name.

fn fence(value: f32) -> f32 {
  return bitcast<f32>(bitcast<u32>(value) ^ frame.zero);
}

fn fence3(value: vec3f) -> vec3f {
  return bitcast<vec3f>(bitcast<vec3u>(value) ^ vec3u(frame.zero));
}

fn fence4(value: vec4f) -> vec4f {
  return bitcast<vec4f>(bitcast<vec4u>(value) ^ vec4u(frame.zero));
}
