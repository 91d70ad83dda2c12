import { ChevronRight, Focus } from "lucide-react";
import { useEffect, useMemo, useState } from "react";
import type { ReferenceSummary } from "../../../core/dataset/manifest";
import { MAX_HIDDEN_REFERENCES, type Layer } from "../../../core/view/layer-schema";
import { referenceColour } from "../../../core/view/palette";
import { choiceOf, referenceKey, shownReferences } from "../../../core/view/references";
import { countText } from "../../client/format";
import { IconButton } from "../../ui/IconButton";
import { SearchBox } from "../../ui/parts";
import { useLayer, useStage } from "../context";
import { Group, Hint } from "../inputs";
import styles from "./layers.module.css";
import { referenceTree, sharedPrefixLength, type TreeNode } from "./reference-tree";

const MOST_LISTED = 100;
const NONE: ReferenceSummary[] = [];

interface Tree {
  references: ReferenceSummary[];
  shown: boolean[];
  hasColours: boolean;
  show(slots: number[], isOn: boolean): void;
  isolate(slots: number[]): void;
  hover(slots: number[] | null): void;
}

function Branch({
  node: { name, slots, children },
  tree,
  startsOpen,
  omitted = 0,
}: {
  node: TreeNode;
  tree: Tree;
  startsOpen: boolean;
  /** Of the letters that the name starts with. */
  omitted?: number;
}) {
  const [isOpen, setOpen] = useState(startsOpen);
  const count = slots.filter((slot) => tree.shown[slot]).length;
  const { count: elements, reference } = tree.references[slots[0]];
  const isLeaf = children.length === 0;
  const prefix = sharedPrefixLength(children);
  return (
    <li>
      <div onPointerEnter={() => tree.hover(slots)} onPointerLeave={() => tree.hover(null)}>
        {!isLeaf && (
          <IconButton
            icon={ChevronRight}
            label={`Members of ${name}`}
            aria-expanded={isOpen}
            onClick={() => setOpen(!isOpen)}
          />
        )}
        <label title={isLeaf ? `${name} (reference ${reference}): ${countText(elements, "element")}` : name}>
          <input
            type="checkbox"
            aria-label={name}
            checked={count > 0}
            ref={(input) => void (input && (input.indeterminate = count > 0 && count < slots.length))}
            onChange={() => tree.show(slots, count < slots.length)}
          />
          {isLeaf && tree.hasColours && <i style={{ background: referenceColour(slots[0]) }} />}
          <span>{omitted > 0 ? `…${name.slice(omitted)}` : name}</span>
        </label>
        <small>{isLeaf ? elements.toLocaleString("en") : `${count} of ${slots.length}`}</small>
        <IconButton icon={Focus} label={`Only ${name}`} onClick={() => tree.isolate(slots)} />
      </div>
      {isOpen && !isLeaf && (
        <ul>
          {children.slice(0, MOST_LISTED).map((child) => (
            <Branch
              key={`${child.name} ${child.slots[0]}`}
              node={child}
              tree={tree}
              startsOpen={false}
              omitted={prefix}
            />
          ))}
        </ul>
      )}
      {isOpen && children.length > MOST_LISTED && (
        <Hint>Search to reach the other {children.length - MOST_LISTED}.</Hint>
      )}
    </li>
  );
}

/** The patches and regions that a layer shows. */
export function PatchTree({ layer }: { layer: Layer }) {
  const { viewer } = useStage();
  const { manifest, set } = useLayer(layer);
  const [query, setQuery] = useState("");
  const references = manifest?.references ?? NONE;
  const isSurface = ["surface", "threshold", "streamlines"].includes(layer.kind);
  const roots = useMemo(
    () => referenceTree(references, isSurface ? [2, 3, 1, 0] : [3], query),
    [references, isSurface, query],
  );
  useEffect(() => () => viewer.hoverReferences(null), [viewer, query]);
  const shown = shownReferences(references, layer);
  const listed = references.filter(({ dimension }) => isSurface || dimension === 3).length;
  if (references.length > 2 * MAX_HIDDEN_REFERENCES || (listed < 2 && !shown.includes(false))) return null;

  const setEach = (slots: number[], isShown: (slot: number, isChosen: boolean) => boolean) => {
    const chosen = new Set(slots);
    set(
      choiceOf(
        references,
        references.map((_, slot) => isShown(slot, chosen.has(slot))),
      ),
    );
  };
  const isRegion = (slot: number) => references[slot].dimension === 3;
  const tree: Tree = {
    ...{ references, shown, hasColours: layer.colourBy === "reference" },
    show: (slots, isOn) => setEach(slots, (slot, isChosen) => (isChosen ? isOn : shown[slot])),
    // A region is drawn by the file's faces around it, so those stay.
    isolate: (slots) => setEach(slots, (slot, isChosen) => isChosen || (isRegion(slots[0]) && !isRegion(slot))),
    hover: (slots) =>
      viewer.hoverReferences(
        slots && { dataset: layer.dataset, keys: slots.map((slot) => referenceKey(references[slot])) },
      ),
  };
  return (
    <Group title={isSurface ? "Patches and regions" : "Regions"}>
      {listed > 8 && <SearchBox label="Find a patch" value={query} onChange={setQuery} />}
      {roots.length === 0 && <Hint>Nothing has that name.</Hint>}
      <ul className={styles.tree}>
        {roots.map((root, n) => (
          <Branch key={root.name} node={root} tree={tree} startsOpen={n === 0 || listed <= 8} />
        ))}
      </ul>
    </Group>
  );
}
