import type { ReferenceSummary } from "../../../core/dataset/manifest";
import { matchesQuery } from "../../client/format";
import { referenceName } from "../wording";

/** A reference, or a set of them. `slots` are places in the manifest. */
export interface TreeNode {
  name: string;
  slots: number[];
  children: TreeNode[];
}

const KINDS = ["Points", "Curves", "Patches", "Regions"];

/** By dimension, and then by group. A reference is listed in each of its groups that has other members. */
export function referenceTree(references: ReferenceSummary[], dimensions: number[], query: string): TreeNode[] {
  const leafOf = (slot: number): TreeNode => ({ name: referenceName(references[slot]), slots: [slot], children: [] });
  const branchOf = (name: string, slots: number[]): TreeNode => ({ name, slots, children: slots.map(leafOf) });
  const found = [...references.keys()].filter((slot) => {
    const { reference, groups = [], dimension } = references[slot];
    return dimensions.includes(dimension) && matchesQuery(query, [leafOf(slot).name, String(reference), ...groups]);
  });
  if (query.trim()) return found.length > 0 ? [branchOf("Found", found)] : [];
  return dimensions.flatMap((dimension) => {
    const slots = found.filter((slot) => references[slot].dimension === dimension);
    const members = new Map<string, number[]>();
    for (const slot of slots) {
      for (const group of references[slot].groups ?? [])
        members
          .set(group, members.get(group) ?? [])
          .get(group)
          ?.push(slot);
    }
    const groups = [...members].filter(([, own]) => own.length > 1).map(([name, own]) => branchOf(name, own));
    const grouped = new Set(groups.flatMap((group) => group.slots));
    const children = [...groups, ...slots.filter((slot) => !grouped.has(slot)).map(leafOf)];
    return slots.length > 0 ? [{ name: KINDS[dimension], slots, children }] : [];
  });
}

/** How many letters all the names start with, up to a separator. A narrow list leaves those out. */
export function sharedPrefixLength(nodes: TreeNode[]): number {
  const [prefix = ""] = /^[^_.:/-]+[_.:/-](?=.)/.exec(nodes[0]?.name ?? "") ?? [];
  return nodes.length > 1 && nodes.every(({ name }) => name.startsWith(prefix) && name !== prefix) ? prefix.length : 0;
}
