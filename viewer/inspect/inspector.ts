import { numberIn, type GeometryChunk } from "../../core/dataset/chunk";
import { chunkHolding } from "../../core/dataset/locator";
import type { Manifest } from "../../core/dataset/manifest";
import { ON_ELEMENT } from "../../core/element/geometry";
import { dimensionOf } from "../../core/element/shapes";
import { needsCell } from "../../core/formula/tree";
import { isNearBox, type Vec3 } from "../../core/vector";
import type { ElementPick } from "../../core/view/schema";
import type { StepData } from "../data/step-data";
import type { Inspection } from "../types";
import { fieldValue } from "./field-value";
import type { Place } from "./place";
import { storedElements, type Spot, type StoredElements } from "./stored-element";

/** An element in a chunk that holds it whole. */
interface Held {
  chunk: number;
  geometry: GeometryChunk;
  elements: StoredElements;
  element: number;
}

/** Answers questions about the elements of one step, from the stored float64 data. */
export class Inspector {
  readonly manifest: Manifest;

  constructor(private readonly step: StepData) {
    this.manifest = step.manifest;
  }

  /** The id that highlights a picked element, or null when this step has no such element. */
  async idOf({ block, shape, number }: ElementPick): Promise<number | null> {
    const summary = this.manifest.blocks.at(block);
    if (summary?.shape !== shape) return null;
    const index = summary.firstNumber === null ? await this.indexOf(block, number) : number - summary.firstNumber;
    return index >= 0 && index < summary.count ? summary.firstId + index : null;
  }

  async inspect(pick: ElementPick): Promise<Inspection | null> {
    const held =
      this.manifest.blocks.at(pick.block)?.shape === pick.shape && (await this.holding(pick.block, pick.number));
    if (!held) return null;
    const inspection = await this.describe(held, held.elements.settle(held.element, pick));
    return { ...inspection, pick: { ...pick, ...inspection.pick } };
  }

  /** A drawn face of a cell gives that cell, and so does a streamline in it. */
  async atPlace({ item: { part }, patch, at, point }: Place): Promise<Inspection | null> {
    if (part.pass === "streamline") return this.probe(point);
    const { block, chunk, numbers, ids } = part;
    const { firstId, firstNumber } = this.manifest.blocks[block];
    const drawn = chunk === null ? null : await this.open(chunk, part.set.owners[patch]);
    const number = numbers?.[patch] ?? (firstNumber ?? 0) + ids[patch] - firstId;
    const held = drawn && !drawn.geometry.sides ? drawn : await this.holding(block, number);
    if (!held) return null;
    const isWhole = part.set.shape === this.manifest.blocks[block].shape;
    return this.describe(held, isWhole ? { at, point } : held.elements.nearest(held.element, point));
  }

  async findElement(block: number, number: number): Promise<Inspection | null> {
    const held = await this.holding(block, number);
    return held && this.describe(held, held.elements.centreOf(held.element));
  }

  async findVertex(number: number): Promise<Inspection | null> {
    const chunk = await chunkHolding(this.manifest.nodeLocator, number, this.step.raw);
    if (chunk === null) return null;
    const held = await this.open(chunk, 0);
    for (; held.element < held.geometry.elements.length; held.element++) {
      const vertex = held.elements.shapeOf(held.element).vertices.find((node) => node.number === number);
      if (vertex) return this.atVertex(held, vertex);
    }
    return null;
  }

  /** The same element, picked at one of its vertices. */
  async snapped({ pick }: Inspection, vertex: Inspection["vertices"][0]): Promise<Inspection | null> {
    const held = await this.holding(pick.block, pick.number);
    return held && this.atVertex(held, vertex);
  }

  async probe(point: Vec3): Promise<Inspection | null> {
    const found = await this.locate(point);
    return found && this.describe(found.held, found.spot);
  }

  /** Cells come before faces, and faces before edges; then the nearest. */
  private async locate(point: Vec3): Promise<{ held: Held; spot: Spot } | null> {
    const { chunks, blocks } = this.manifest;
    const candidates = chunks
      .map((summary, chunk) => ({ ...summary, chunk }))
      .filter(({ shape, block, box }) => shape === blocks[block].shape && isNearBox(point, box, ON_ELEMENT))
      .sort((a, b) => dimensionOf(b.shape) - dimensionOf(a.shape));
    let best: { held: Held; spot: Spot; gap: number; dimension: number } | null = null;
    for (const { chunk, count, shape } of candidates) {
      const dimension = dimensionOf(shape);
      if (best && dimension < best.dimension) break;
      const held = await this.open(chunk, 0);
      for (let element = 0; element < count; element++) {
        const spot = held.elements.find(element, point);
        if (!spot || (best && best.gap <= spot.gap)) continue;
        best = { held: { ...held, element }, spot, gap: spot.gap, dimension };
        if (spot.gap === 0) return best;
      }
    }
    return best;
  }

  private async atVertex(held: Held, { number, point }: Inspection["vertices"][0]): Promise<Inspection> {
    const inspection = await this.describe(held, held.elements.nearest(held.element, point));
    return { ...inspection, pick: { ...inspection.pick, vertex: number } };
  }

  private async open(chunk: number, element: number): Promise<Held> {
    const geometry = await this.step.geometry(chunk);
    return { chunk, geometry, elements: storedElements(this.manifest, chunk, geometry), element };
  }

  private async holding(block: number, number: number): Promise<Held | null> {
    const summary = this.manifest.blocks.at(block);
    const chunk = summary ? await chunkHolding(summary.locator, number, this.step.raw) : null;
    if (chunk === null) return null;
    const held = await this.open(chunk, 0);
    const { numbers, elements } = held.geometry;
    return {
      ...held,
      element: numbers ? numbers.indexOf(number) : elements.indexOf(number - (summary?.firstNumber ?? 0)),
    };
  }

  private async indexOf(block: number, number: number): Promise<number> {
    const held = await this.holding(block, number);
    return held ? held.geometry.elements[held.element] : -1;
  }

  private async describe(held: Held, spot: Spot): Promise<Inspection> {
    const { manifest } = this;
    const { chunk, geometry, elements, element } = held;
    const { block } = manifest.chunks[chunk];
    const { shape, degree } = manifest.blocks[block];
    let behind: ReturnType<Inspector["locate"]> | undefined;
    const values = manifest.fields.map(async ({ name }, slot) => {
      const value = await fieldValue(this.step, held, spot, slot);
      // A gradient on a face or an edge is that of the cell behind it.
      if (value?.some(Number.isFinite) || dimensionOf(shape) === 3 || !needsCell(this.step.formulas.get(slot) ?? []))
        return { name, value };
      const cell = await (behind ??= this.locate(spot.point));
      return { name, value: cell && (await fieldValue(this.step, cell.held, cell.spot, slot)) };
    });
    return {
      pick: {
        block,
        shape,
        number: numberIn(manifest.blocks[block], geometry, element),
        at: spot.at,
        point: spot.point,
      },
      shape,
      degree,
      reference: manifest.references[geometry.references[element]],
      ...elements.shapeOf(element),
      values: await Promise.all(values),
    };
  }
}
