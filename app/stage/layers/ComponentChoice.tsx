import type { Quantity } from "../../../core/view/quantity";
import { Choice } from "../inputs";

/** Which number of a field with several components is used. */
export function ComponentChoice({
  label,
  quantity,
  onChange,
}: {
  label: string;
  quantity: Quantity;
  onChange(component: number | null): void;
}) {
  const { componentNames } = quantity.field;
  if (componentNames.length === 1) return null;
  const options = [[null, "Magnitude"] as const, ...componentNames.map((name, c) => [c, name] as const)];
  return <Choice<number | null> label={label} value={quantity.component} options={options} onChange={onChange} />;
}
