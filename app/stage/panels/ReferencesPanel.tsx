import { Eye, EyeOff, Focus } from "lucide-react";
import { useState } from "react";
import { referenceColour } from "../../../core/view/palette";
import { MAX_HIDDEN_REFERENCES } from "../../../core/view/layer-schema";
import { referenceKey } from "../../../core/view/references";
import { countText, matchesQuery } from "../../client/format";
import { IconButton } from "../../ui/IconButton";
import { SearchBox } from "../../ui/parts";
import { useStage } from "../context";
import { Hint, Section } from "../inputs";
import { referenceName } from "../wording";
import styles from "./panels.module.css";

const MOST_LISTED = 100;

function ReferenceList() {
  const { view, manifest, change } = useStage();
  const [query, setQuery] = useState("");
  const { references } = manifest;
  const hidden = new Set(view.hiddenReferences);
  const found = references
    .map((reference, slot) => ({ ...reference, slot, key: referenceKey(reference), name: referenceName(reference) }))
    .filter(({ name, reference }) => matchesQuery(query, [name, String(reference)]));
  const hide = (hiddenReferences: string[]) => change({ hiddenReferences });

  function isolate(key: string, dimension: number) {
    // A region is drawn by the file's faces around it, so those stay.
    const others = references.filter(
      (other) => referenceKey(other) !== key && (dimension < 3 || other.dimension === 3),
    );
    hide(others.map(referenceKey));
  }
  return (
    <>
      {references.length > 8 && <SearchBox label="Find a reference" value={query} onChange={setQuery} />}
      <ul className={styles.references}>
        {found.slice(0, MOST_LISTED).map(({ key, name, slot, count, dimension, reference }) => (
          <li key={key} data-hidden={hidden.has(key)}>
            <i style={{ background: referenceColour(slot) }} />
            <span title={`${name} (reference ${reference})`}>{name}</span>
            <small title={countText(count, "element")}>{count.toLocaleString("en")}</small>
            <IconButton
              icon={Focus}
              label={`Isolate ${name}`}
              disabled={references.length > MAX_HIDDEN_REFERENCES}
              onClick={() => isolate(key, dimension)}
            />
            <IconButton
              icon={hidden.has(key) ? EyeOff : Eye}
              label={`${hidden.has(key) ? "Show" : "Hide"} ${name}`}
              onClick={() =>
                hide(hidden.has(key) ? view.hiddenReferences.filter((other) => other !== key) : [...hidden, key])
              }
            />
          </li>
        ))}
      </ul>
      {found.length > MOST_LISTED && <Hint>Search to reach the other {found.length - MOST_LISTED}.</Hint>}
      <button type="button" disabled={hidden.size === 0} onClick={() => hide([])}>
        Show all
      </button>
    </>
  );
}

export function ReferencesPanel() {
  const { length } = useStage().view.hiddenReferences;
  return (
    <Section title="References" note={length > 0 && `${length} hidden`}>
      <ReferenceList />
    </Section>
  );
}
