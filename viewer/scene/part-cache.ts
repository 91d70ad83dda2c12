import { evaluate } from "../../core/element/bernstein";
import { dimensionOf } from "../../core/element/shapes";
import { formulaEvaluator } from "../../core/formula/evaluate";
import { arrowsOn } from "../../core/patches/arrows";
import { patchReader } from "../../core/patches/patch-set";
import { boxDiagonal, type Vec3 } from "../../core/vector";
import type { View } from "../../core/view/schema";
import { bindFormula } from "../data/formulas";
import type { StepData } from "../data/step-data";
import { TEXEL_KINDS } from "../gpu/texel";
import { controlPointMarkers, nodeMarkers } from "./markers";
import { paced } from "./pacing";
import type { Item, Part } from "./scene";

export type Values = Pick<Item, "field" | "formula">;

/** A stored or derived field on some patches. Null where it is not defined. */
export function evaluatorOf({ set }: Part, { field, formula }: Values): ((patch: number, at: Vec3) => number[]) | null {
  if (formula) return formulaEvaluator(formula);
  const read = field && patchReader(set, field);
  return read && ((patch, at) => evaluate(read(patch), at));
}

/** What one job made, with whatever was last put on it: a field, markers and arrows. */
export class PartCache {
  private readonly latest = new Map<string, { key: unknown[]; value: unknown }>();

  constructor(
    private readonly parts: Part[],
    private readonly chunk: number,
  ) {}

  /** `slot` is that of the field that colours. */
  async items(step: StepData, slot: number | undefined, view: View): Promise<Omit<Item, "clippedBy">[]> {
    const values = slot === undefined || this.isPlain(step, slot) ? [] : await this.values("colour", step, slot);
    const extras = [
      ...(view.showNodes ? await this.markers(step, TEXEL_KINDS.node) : []),
      ...(view.showControlPoints ? await this.markers(step, TEXEL_KINDS.controlPoint) : []),
      ...(view.arrows ? await this.arrows(step, view.arrows) : []),
    ];
    return [...this.parts, ...extras].map((part, n) => ({ part, ...(values.at(n) ?? { field: null }) }));
  }

  private async kept<Value>(name: string, key: unknown[], make: () => Promise<Value> | Value): Promise<Value> {
    const known = this.latest.get(name);
    if (known?.key.every((entry, n) => entry === key[n])) return known.value as Value;
    const value = await make();
    this.latest.set(name, { key, value });
    return value;
  }

  /** A ridge in the colours of the faces around it could not be seen. */
  private isPlain({ manifest: { chunks, blocks } }: StepData, slot: number): boolean {
    const dimension = dimensionOf(chunks[this.chunk].shape);
    const isLikeFaces = chunks[this.chunk].fields.at(slot)?.fromNodes ?? true;
    return dimension < 2 && isLikeFaces && blocks.some(({ shape }) => dimensionOf(shape) > dimension);
  }

  private identityOf(step: StepData, slot: number): unknown {
    return step.formulas.get(slot) ?? step.manifest.chunks[this.chunk].fields[slot]?.resource;
  }

  private values(use: string, step: StepData, slot: number): Promise<Values[]> {
    const { parts, chunk } = this;
    return this.kept(use, [this.identityOf(step, slot)], async () => {
      const nodes = step.formulas.get(slot);
      if (nodes)
        return Promise.all(
          parts.map(async (part) => ({ field: null, formula: await bindFormula(step, chunk, nodes, part) })),
        );
      const field = parts.length > 0 ? await step.field(chunk, slot) : null;
      return parts.map(({ carry }) => ({ field: field && carry(field) }));
    });
  }

  private markers({ manifest: { blocks, chunks } }: StepData, markerKind: number): Promise<Part[]> {
    const recordsOf = ({ set }: Part) =>
      markerKind === TEXEL_KINDS.node ? nodeMarkers(set, blocks[chunks[this.chunk].block]) : controlPointMarkers(set);
    return this.kept(`markers ${markerKind}`, [], () =>
      this.parts
        .filter(({ pass }) => pass === "surface" || pass === "curve")
        .map((part): Part => ({ ...part, pass: "marker", markerKind, records: recordsOf(part) })),
    );
  }

  private async arrows(step: StepData, { field: name, density, size }: NonNullable<View["arrows"]>): Promise<Part[]> {
    const slot = step.manifest.fields.findIndex((field) => field.name === name);
    const { componentNames, ranges } = step.manifest.fields[slot] ?? {};
    const longest = ranges?.magnitude?.[1];
    if (!longest || componentNames.length < 2 || componentNames.length > 3) return [];
    const spacing = boxDiagonal((step.rest ?? step).manifest.box) / density;
    const factor = (size * spacing) / longest;
    return this.kept("arrows", [this.identityOf(step, slot), spacing, factor], async () => {
      const values = await this.values("arrow field", step, slot);
      const made: Part[] = [];
      for (const [n, part] of this.parts.entries()) {
        const valueAt = ["surface", "section", "thinSection"].includes(part.pass) && evaluatorOf(part, values[n]);
        if (!valueAt) continue;
        const arrowAt = (patch: number, at: Vec3) => valueAt(patch, at).map((x) => factor * x);
        const records = await paced(arrowsOn(part.set, part.records, spacing, arrowAt));
        if (records.length > 0)
          made.push({ ...part, heights: undefined, pass: "arrow", markerKind: TEXEL_KINDS.node, records });
      }
      return made;
    });
  }
}
