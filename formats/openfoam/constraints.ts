/** Types of patch that dictate the condition of every field. Such a patch is in the group of its type's name. */
export const CONSTRAINT_TYPES = [
  "cyclic",
  "cyclicACMI",
  "cyclicAMI",
  "cyclicSlip",
  "empty",
  "internal",
  "nonConformalCyclic",
  "nonConformalError",
  "nonuniformTransformCyclic",
  "overset",
  "processor",
  "processorCyclic",
  "symmetry",
  "symmetryPlane",
  "wedge",
];
