// From the back: faces on the plane, facets, the cover that yields, and the one that does not.
fn sectionLift(flags: u32) -> f32 {
  return select(3.0, 2.0, flags >= 64u);
}

// The overlap only fills gaps, so a fragment outside its cell lies behind that of the cell that holds the pixel.
fn sectionDepth(point: vec3f, flags: u32, isInside: bool) -> f32 {
  return depthBufferValue(depthOf(lifted(point, sectionLift(flags) - select(0.5, 0.0, isInside))));
}
