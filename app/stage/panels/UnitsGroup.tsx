import type { Units } from "../../../core/view/measurements";
import { useStage } from "../context";
import { Hint, Line, Section } from "../inputs";
import { ownFields } from "../layers/offered-fields";
import { TextInput } from "../typed-inputs";

const NONE: Units = { length: null, fields: [] };
const LONGEST = 24;

export function UnitsGroup() {
  const { view, manifest, change } = useStage();
  const { length, fields } = view.units ?? NONE;
  const name = (field: string, unit: string) =>
    change(({ units }) => {
      const others = (units?.fields ?? []).filter((named) => named.field !== field).slice(-255);
      return { units: { ...(units ?? NONE), fields: unit ? [...others, { field, unit }] : others } };
    });
  return (
    <Section title="Units">
      <Line label="Length">
        <TextInput
          label="Unit of length"
          value={length ?? ""}
          placeholder={manifest.lengthUnit ?? "such as mm"}
          most={LONGEST}
          onChange={(unit) => change(({ units }) => ({ units: { ...(units ?? NONE), length: unit || null } }))}
        />
      </Line>
      {ownFields(manifest).map((field) => (
        <Line key={field.name} label={field.name}>
          <TextInput
            label={`Unit of ${field.name}`}
            value={fields.find((named) => named.field === field.name)?.unit ?? ""}
            placeholder={field.unit ?? "none"}
            most={LONGEST}
            onChange={(unit) => name(field.name, unit)}
          />
        </Line>
      ))}
      <Hint>A unit is a label, and converts nothing. Those in grey are the file’s own.</Hint>
    </Section>
  );
}
