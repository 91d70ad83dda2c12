import type { Anchor } from "../../core/api/requests";
import { elementText, pointText, valueText, whenText } from "../../core/review/anchor-text";
import styles from "./review.module.css";

export function AnchorFacts({ anchor }: { anchor: Anchor }) {
  const facts = {
    Element: elementText(anchor),
    Point: pointText(anchor),
    Value: valueText(anchor),
    When: anchor.step > 0 || anchor.time !== undefined ? whenText(anchor) : null,
  };
  return (
    <dl className={styles.facts}>
      {Object.entries(facts).map(
        ([name, fact]) =>
          fact !== null && (
            <div key={name}>
              <dt>{name}</dt>
              <dd>
                {/* A line may break between two numbers, but not at the sign of an exponent. */}
                {fact.split(/(?<= )/).map((word, n) => (
                  <span key={n}>{word}</span>
                ))}
              </dd>
            </div>
          ),
      )}
    </dl>
  );
}
