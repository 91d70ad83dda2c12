// A bit for each element that could not be drawn exactly, which viewer/passes/inexact.ts counts.
var<storage,read_write> inexact: array<atomic<u32>>;

fn markInexact(element: u32) {
  atomicOr(&inexact[draw.inexactStart + element / 32u], 1u << (element % 32u));
}
