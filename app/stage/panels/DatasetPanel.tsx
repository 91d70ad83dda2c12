import { countText } from "../../client/format";
import { useStage } from "../context";
import { Group } from "../inputs";
import { pluralOf } from "../wording";
import styles from "./panels.module.css";

export function DatasetPanel() {
  const { index, manifest } = useStage();
  const { blocks, fields, warnings } = manifest;
  return (
    <Group title="Dataset">
      <ul className={styles.facts}>
        <li>
          {index.format}, {manifest.dimension}D, {countText(manifest.nodeCount, "node")}
        </li>
        {blocks.map(({ shape, degree, count }, n) => (
          <li key={n}>
            {countText(count, shape, pluralOf(shape))} of degree {degree}
          </li>
        ))}
        {fields
          .filter(({ isDerived }) => !isDerived)
          .map(({ name, degree, componentNames: { length } }) => (
            <li key={name}>
              <b>{name}</b>: degree {degree}
              {length > 1 && `, ${length} components`}
            </li>
          ))}
      </ul>
      {warnings.map((warning) => (
        <p key={warning} className={styles.warning}>
          {warning}
        </p>
      ))}
    </Group>
  );
}
