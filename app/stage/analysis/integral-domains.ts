import type { Manifest } from "../../../core/dataset/manifest";
import { topDimension } from "../../../core/mesh/measure";
import type { ViewIntegral } from "../../../core/view/integrals";
import type { LayeredView } from "../../../core/view/layers";
import { referenceKey, shownReferences } from "../../../core/view/references";
import { layerName } from "../layers/layer-name";
import { referenceName } from "../wording";

export type Domain = Pick<ViewIntegral, "on" | "boundary" | "section">;

export interface DomainChoice {
  label: string;
  domain: Domain;
  isSurface: boolean;
}

const MOST_LISTED = 300;
const WHOLE: Domain = { on: [], boundary: false, section: null };

export const isSameDomain = (a: Domain, b: Domain): boolean =>
  JSON.stringify([a.on, a.boundary, a.section]) === JSON.stringify([b.on, b.boundary, b.section]);

/** What is on show comes first. */
export function domainChoices(manifest: Manifest, { layers }: LayeredView): DomainChoice[] {
  const [{ references }, top] = [manifest, topDimension(manifest)];
  const choice = (label: string, domain: Partial<Domain>, isSurface = true) => ({
    label,
    domain: { ...WHOLE, ...domain },
    isSurface,
  });
  const ofLayers = layers.flatMap((layer) => {
    if (layer.dataset !== null) return [];
    if (layer.kind === "section") return [choice(layerName(layer), { section: layer.id })];
    const shown = shownReferences(references, layer);
    const isFace = (n: number) => references[n].dimension === top - 1;
    const on = references.filter((_, n) => shown[n] && isFace(n)).map(referenceKey);
    const isPart = on.length > 0 && shown.some((isShown, n) => !isShown && isFace(n));
    return layer.kind === "surface" && isPart ? [choice(layerName(layer), { on })] : [];
  });
  const groups = [...new Set(references.flatMap((reference) => reference.groups ?? []))];
  return [
    ...ofLayers,
    choice("The whole boundary", { boundary: true }),
    choice("All cells", {}, false),
    ...groups.slice(0, MOST_LISTED).map((group) => choice(group, { on: [group] })),
    // By name where there is one, since another run may number its patches differently.
    ...references
      .slice(0, MOST_LISTED)
      .map((each) => choice(referenceName(each), { on: [each.name ?? referenceKey(each)] }, each.dimension < top)),
  ];
}
