import { evaluate } from "../../core/element/bernstein";
import { dimensionOf } from "../../core/element/shapes";
import { formulaEvaluator } from "../../core/formula/evaluate";
import { arrowsOn } from "../../core/patches/arrows";
import { controlPointMarkers, nodeMarkers } from "../../core/patches/markers";
import { patchReader } from "../../core/patches/patch-set";
import type { Vec3 } from "../../core/vector";
import type { LayerOf } from "../../core/view/layer-schema";
import type { LayeredView } from "../../core/view/layers";
import type { Quantity } from "../../core/view/quantity";
import { passOf } from "../../shaders/passes/geometry";
import { bindFormula } from "../data/formulas";
import type { StepData } from "../data/step-data";
import { TEXEL_KINDS } from "../gpu/texel";
import { arrowLayout } from "./arrow-layout";
import { paced } from "./pacing";
import type { Item, Part, SceneLayer } from "./scene";

export type Values = Pick<Item, "field" | "formula">;
type Painted = Values & Pick<Item, "part" | "trim">;

const NO_VALUES: Values = { field: null };

/** A stored or derived field on some patches. Null where it is not defined. */
export function evaluatorOf({ set }: Part, { field, formula }: Values): ((patch: number, at: Vec3) => number[]) | null {
  if (formula) return formulaEvaluator(formula);
  const read = field && patchReader(set, field);
  return read && ((patch, at) => evaluate(read(patch), at));
}

/** What one job made, with whatever each layer last put on it: a field, markers and arrows. */
export class PartCache {
  /** By a layer's id, and then by use. */
  private readonly latest = new Map<string, Map<string, { key: unknown[]; value: unknown }>>();

  constructor(
    private readonly parts: Part[],
    private readonly chunk: number,
  ) {}

  async items(step: StepData, layer: SceneLayer, view: LayeredView): Promise<Painted[]> {
    for (const id of this.latest.keys()) if (!view.layers.some((other) => other.id === id)) this.latest.delete(id);
    const { settings, quantity, subject } = layer;
    const isColoured = settings.kind === "arrows" ? settings.colourBy === "field" : !this.isPlain(step, quantity);
    const values = quantity && isColoured ? await this.values(settings.id, "colour", step, quantity) : [];
    if (settings.kind === "arrows") {
      const arrows = subject ? await this.arrows(step, settings, subject, layer.step, view) : [];
      return arrows.flatMap((part, n) => (part ? [{ part, ...(values.at(n) ?? NO_VALUES) }] : []));
    }
    const { showNodes, showControlPoints } = "showNodes" in settings ? settings : ({} as Record<string, never>);
    const markers = [
      ...(showNodes ? await this.markers(settings.id, step, TEXEL_KINDS.node) : []),
      ...(showControlPoints ? await this.markers(settings.id, step, TEXEL_KINDS.controlPoint) : []),
    ];
    const isTrimmed = subject && this.parts.some((part) => part.isTrimmed);
    const trims = isTrimmed ? await this.values(settings.id, "trim", step, subject) : [];
    return [...this.parts, ...markers]
      .map((part, n) => ({ part, ...(values.at(n) ?? NO_VALUES), trim: part.isTrimmed ? trims[n] : undefined }))
      .filter(({ trim }) => !trim || (trim.field ?? trim.formula));
  }

  private async kept<Value>(
    id: string,
    use: string,
    key: unknown[],
    make: () => Promise<Value> | Value,
  ): Promise<Value> {
    const uses = this.latest.get(id) ?? new Map<string, { key: unknown[]; value: unknown }>();
    this.latest.set(id, uses);
    const known = uses.get(use);
    if (known?.key.every((entry, n) => entry === key[n])) return known.value as Value;
    const value = await make();
    uses.set(use, { key, value });
    return value;
  }

  /** A ridge in the colours of the faces around it could not be seen. */
  private isPlain({ manifest: { chunks, blocks } }: StepData, quantity: Quantity | null): boolean {
    const dimension = dimensionOf(chunks[this.chunk].shape);
    const isLikeFaces = chunks[this.chunk].fields.at(quantity?.slot ?? 0)?.fromNodes ?? true;
    return dimension < 2 && isLikeFaces && blocks.some(({ shape }) => dimensionOf(shape) > dimension);
  }

  private identityOf(step: StepData, slot: number): unknown {
    return step.formulas.get(slot) ?? step.manifest.chunks[this.chunk].fields[slot]?.resource;
  }

  private values(id: string, use: string, step: StepData, { slot }: Quantity): Promise<Values[]> {
    const { parts, chunk } = this;
    return this.kept(id, use, [this.identityOf(step, slot)], async () => {
      const nodes = step.formulas.get(slot);
      if (nodes)
        return Promise.all(
          parts.map(async (part) => ({ field: null, formula: await bindFormula(step, chunk, nodes, part) })),
        );
      const field = parts.length > 0 ? await step.field(chunk, slot) : null;
      return parts.map(({ carry }) => ({ field: field && carry(field) }));
    });
  }

  private markers(id: string, { manifest: { blocks, chunks } }: StepData, markerKind: number): Promise<Part[]> {
    const recordsOf = ({ set }: Part) =>
      markerKind === TEXEL_KINDS.node ? nodeMarkers(set, blocks[chunks[this.chunk].block]) : controlPointMarkers(set);
    return this.kept(id, `markers ${markerKind}`, [], () =>
      this.parts
        .filter(({ records }) => !records)
        .map((part): Part => ({ ...part, pass: "marker", markerKind, records: recordsOf(part) })),
    );
  }

  /** For each part. `whole` is the step that `step` may be an extract of. */
  private async arrows(
    step: StepData,
    settings: LayerOf<"arrows">,
    vector: Quantity,
    whole: StepData,
    view: LayeredView,
  ) {
    const longest = vector.field.ranges.magnitude?.[1];
    if (!longest) return [];
    const layout = arrowLayout(settings, (whole.rest ?? whole).manifest.box, view.camera);
    const factor = (settings.size * layout.spacing) / longest;
    return this.kept(
      settings.id,
      "arrows",
      [this.identityOf(step, vector.slot), JSON.stringify(layout), factor],
      async () => {
        const values = await this.values(settings.id, "vector", step, vector);
        const made: (Part | null)[] = [];
        for (const [n, part] of this.parts.entries()) {
          const valueAt = passOf(part.pass).carriesArrows && evaluatorOf(part, values[n]);
          const records =
            valueAt && (await paced(arrowsOn(part, layout, (patch, at) => valueAt(patch, at).map((x) => factor * x))));
          made.push(
            records?.length
              ? { ...part, heights: undefined, pass: "arrow", markerKind: TEXEL_KINDS.line, records }
              : null,
          );
        }
        return made;
      },
    );
  }
}
