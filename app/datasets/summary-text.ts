import type { DatasetSummary } from "../../core/dataset/manifest";
import { dimensionOf } from "../../core/element/shapes";
import { countText } from "../client/format";

export function meshText({ elements, steps }: DatasetSummary): string {
  // Boundary faces and edges are not what people count.
  const dimension = Math.max(...elements.map(({ shape }) => dimensionOf(shape)));
  const count = elements.reduce((sum, block) => sum + (dimensionOf(block.shape) === dimension ? block.count : 0), 0);
  const degree = Math.max(1, ...elements.map((block) => block.degree));
  return [countText(count, "element"), `degree ${degree}`, steps > 1 && `${steps} steps`].filter(Boolean).join(" · ");
}

export const fieldsText = ({ fields }: DatasetSummary): string =>
  fields.map(({ name, degree }) => `${name} (degree ${degree})`).join(", ") || "No fields";
