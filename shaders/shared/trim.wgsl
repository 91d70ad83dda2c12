// A threshold keeps the part of a face where its quantity is in the range.
fn isTrimmed(element: u32, at: vec3f) -> bool {
  let value = levelValue(element, at);
  // A value that is just at an end of the range is in it, however float32 rounds the two.
  let slack = 1e-6 * abs(value);
  return !(abs(value) < HUGE) || value < draw.trim.x - slack || value > draw.trim.y + slack;
}
