import { listed } from "../../core/wording";
import { baseName } from "../io/source";
import { CONSTANT, processorNumber, timeOfFile, type Case, type Domain } from "./case";
import { MESH_FILES } from "./poly-mesh";

/** One time of a case, with the domains that it is read from. */
export interface Moment {
  time: number;
  domains: Domain[];
  warnings: string[];
}

/** A region as the case's own folders have it, or as those of its processors do. */
interface Layout {
  domains: Domain[];
  /** For each time, the names of its files and how many domains have each. */
  contents: Map<number, Map<string, number>>;
}

function layoutOf(domains: Domain[]): Layout {
  const contents = new Map<number, Map<string, number>>();
  for (const { meshFiles, fieldFiles } of domains) {
    for (const time of meshFiles.keys()) if (!contents.has(time)) contents.set(time, new Map());
    for (const [time, files] of fieldFiles) {
      const counts = contents.get(time) ?? new Map<string, number>();
      for (const { name } of files) counts.set(baseName(name), (counts.get(baseName(name)) ?? 0) + 1);
      contents.set(time, counts);
    }
  }
  return { domains, contents };
}

const timesOf = ({ contents }: Layout): number[] => [...contents.keys()].filter((time) => time !== CONSTANT);

function hasMesh({ meshFiles }: Domain): boolean {
  const names = new Set([...meshFiles.values()].flat().map(({ name }) => baseName(name)));
  return MESH_FILES.every((name) => names.has(name));
}

/** The layouts of a region that can be read, the preferred one first. */
function layoutsOf(domains: Domain[], warn: (warning: string) => void): Layout[] {
  const whole = layoutOf(domains.filter(({ processor }) => processor === ""));
  const split = layoutOf(domains.filter((domain) => processorNumber(domain) >= 0));
  const collated = layoutOf(domains.filter((domain) => domain.processor !== "" && !(processorNumber(domain) >= 0)));
  const usable = [whole, split].filter((layout) => layout.domains.length > 0 && layout.domains.every(hasMesh));
  // Reading it will say what is wrong with it.
  if (usable.length === 0) return [whole, split, collated].filter((layout) => layout.domains.length > 0).slice(0, 1);
  for (const layout of [whole, split, collated].filter((layout) => !usable.includes(layout))) {
    const lost = timesOf(layout).filter((time) => !usable.some(({ contents }) => contents.has(time)));
    const cause = layout === collated ? "collated files are not read (run reconstructPar)" : "their mesh is incomplete";
    if (lost.length > 0) warn(`Times left out, as ${cause}: ${listed(lost.sort((a, b) => a - b))}.`);
  }
  // Once the processors are needed they serve for all their times, so that the mesh and its numbers stay the same.
  return timesOf(split).some((time) => !whole.contents.has(time)) ? usable.reverse() : usable;
}

/** The layout with the most fields at this time. A field that some processors have not yet written does not count. */
function chooseLayout(layouts: Layout[], time: number): { layout: Layout; lost: string[] } {
  const score = ({ domains, contents }: Layout) => {
    const counts = contents.get(time);
    return counts ? [...counts.values()].filter((count) => count === domains.length).length : -1;
  };
  const [layout, other] = layouts.toSorted((a, b) => score(b) - score(a));
  const lost = [...(other?.contents.get(time)?.keys() ?? [])].filter((name) => !layout.contents.get(time)?.has(name));
  return { layout, lost };
}

/** The times of the case's own folders and of its processors', together. `isMixed` says that both are read. */
export function timelineOf(foamCase: Case, warn: (warning: string) => void): { moments: Moment[]; isMixed: boolean } {
  const byRegion = new Map(foamCase.domains.map(({ region }) => [region, [] as Domain[]]));
  for (const domain of foamCase.domains) byRegion.get(domain.region)?.push(domain);
  const regions = [...byRegion.values()].map((domains) => layoutsOf(domains, warn));
  const times = new Set(regions.flat().flatMap(timesOf));
  if (byRegion.get("")?.every(({ processor }) => processor !== "")) {
    const lost = new Set(foamCase.files.flatMap((file) => timeOfFile(foamCase, file) ?? []));
    for (const time of times) lost.delete(time);
    if (lost.size > 0) warn(`Times left out, as only the processor folders have a mesh: ${listed([...lost])}.`);
  }
  const used = new Set<Layout>();
  const moments = (times.size > 0 ? [...times].sort((a, b) => a - b) : [CONSTANT]).map((time) => {
    const choices = regions.map((layouts) => chooseLayout(layouts, time));
    for (const { layout } of choices) used.add(layout);
    const warnings = choices.flatMap(({ layout, lost }) => {
      const where = layout.domains[0].processor ? "the case's own folder" : "the processor folders";
      return lost.length > 0 ? [`Left out, as they are only in ${where} at this time: ${listed(lost)}.`] : [];
    });
    // The domains of one region are shared among the times, as a run may have thousands of both.
    const domains = choices.length === 1 ? choices[0].layout.domains : choices.flatMap(({ layout }) => layout.domains);
    return { time, domains, warnings };
  });
  return { moments, isMixed: used.size > regions.length };
}
