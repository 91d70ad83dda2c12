import type { Anchor } from "../../core/api/requests";
import { elementText, pointText, valueText } from "../../core/review/anchor-text";
import styles from "./review.module.css";

export function AnchorFacts({ anchor }: { anchor: Anchor }) {
  const facts = {
    Element: elementText(anchor),
    Point: pointText(anchor),
    Value: valueText(anchor),
    Step: anchor.step || null,
  };
  return (
    <dl className={styles.facts}>
      {Object.entries(facts).map(
        ([name, fact]) =>
          fact !== null && (
            <div key={name}>
              <dt>{name}</dt>
              <dd>{fact}</dd>
            </div>
          ),
      )}
    </dl>
  );
}
