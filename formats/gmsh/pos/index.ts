import { InputError } from "../../../core/input-error";
import type { Step } from "../../../core/mesh/model";
import type { Format, Head } from "../../format";
import { Faults } from "../../io/faults";
import { Scanner } from "../../io/scanner";
import { contentOf, headOf, type Source } from "../../io/source";
import { keepLast, pairFiles, type Frame } from "../../upload/pairing";
import type { Upload } from "../../upload/upload";
import { fieldsOf } from "./fields";
import { geometryOf } from "./geometry";
import { readLegacy } from "./legacy";
import { readParsed } from "./parsed";
import { NEEDS_SCRIPT, ScriptScanner } from "./script-scanner";
import { momentsAt, timesOf, tracksOf, type Moment } from "./tracks";
import { MAX_STEPS, type ListView } from "./view";

const isLegacy = (text: string): boolean => /^[ \t]*\$PostFormat\s/im.test(text);

/** A geometry script may hold a view too, so other commands may come first only in a file named .pos. */
function recognises({ name, text }: Head): boolean {
  const code = text.replace(/\/\/.*|\/\*[^]*?(\*\/|$)/g, " ");
  if (isLegacy(text) || /^\s*View\s*["']/i.test(code)) return true;
  const isAllComment = code.trim() === "" && text.trim() !== "";
  return (
    /\.pos$/i.test(name) && (isAllComment || /\b(View|Merge|Include|Plugin)\s*["'[(]|\bView\s+\w+\s*[({]/.test(code))
  );
}

interface Content {
  views: ListView[];
  warnings: string[];
}

function readFile(source: Source): Content {
  const [faults, warnings, bytes] = [new Faults(), [] as string[], contentOf(source)];
  const views = isLegacy(headOf(source).text)
    ? readLegacy(new Scanner(source.name, bytes, { glued: true }), faults)
    : readParsed(new ScriptScanner(source.name, bytes), faults, warnings);
  if (views.every(({ lists }) => lists.length === 0)) {
    faults.throwFirst();
    warnings.push(`${source.name} holds no view with elements.`);
  }
  return {
    views,
    warnings: [...warnings, ...faults.warnings("A view"), ...new Set(views.flatMap((view) => view.warnings))],
  };
}

function timeWarnings(tracks: Moment[][], step: number): string[] {
  const times = new Set(tracks.flatMap((track) => (track.length > 1 ? (track[step]?.time ?? []) : [])));
  return times.size > 1 ? ["The views state different times for this step; they are joined by step number."] : [];
}

/** An element holds its values for all steps together, so a file is read whole, and kept while its steps are asked for. */
function open(files: Source[], upload: Upload): Step[] {
  let kept = new Map<Source, Content>();
  const contentAt = keepLast(({ solutions }: Frame<Source>) => {
    kept = new Map(solutions.map(({ file }) => [file, kept.get(file) ?? readFile(file)]));
    const contents = [...kept.values()];
    const tracks = solutions.flatMap(({ label }, n) => tracksOf(contents[n].views, label || "view"));
    return { tracks, warnings: contents.flatMap(({ warnings }) => warnings) };
  });
  let last: { shown: Moment[]; geometry: ReturnType<typeof geometryOf> } | undefined;
  const geometryFor = (shown: Moment[], file: string) => {
    if (last?.shown.length !== shown.length || last.shown.some(({ lists }, n) => lists !== shown[n].lists)) {
      last = { shown, geometry: geometryOf(shown, file) };
    }
    return last.geometry;
  };
  // Views need no mesh: any one file stands in for it, and the names of all decide which share a step.
  const frames = pairFiles([files[0]], files, { fits: () => true, warn: (warning) => upload.warn(warning) });
  const [steps, faults] = [[] as Step[], new Faults()];
  for (const frame of frames) {
    const { name } = frame.solutions[0].file;
    const times = faults.attempt(() => timesOf(contentAt(frame).tracks));
    if (!times) continue;
    if (times.length === 0) upload.warn(`${name} holds no view with elements.`);
    if (steps.length + times.length > MAX_STEPS) throw new InputError(name, null, `it makes over ${MAX_STEPS} steps`);
    const load = async (step: number) => {
      const { tracks, warnings } = contentAt(frame);
      const shown = momentsAt(tracks, step);
      const geometry = geometryFor(shown, name);
      const { mesh } = geometry;
      const fields = fieldsOf(shown, geometry, name);
      return { ...mesh, fields, warnings: [...warnings, ...mesh.warnings, ...timeWarnings(tracks, step)] };
    };
    times.forEach((time, step) => steps.push({ time, load: () => load(step) }));
  }
  for (const warning of faults.warnings("A step")) upload.warn(warning);
  if (steps.length > 0) return steps;
  faults.throwFirst();
  throw new InputError(
    files[0].name,
    null,
    `it holds no view with elements; one made by Merge or Plugin ${NEEDS_SCRIPT}`,
  );
}

/** Gmsh's list-based views. A .pos file in the form of a .msh belongs to that format. */
export const gmshView: Format = { name: "Gmsh view", files: [".pos"], recognises, open };
