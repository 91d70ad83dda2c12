import type { DataSection } from "./sections";

export interface Instant {
  time: number | null;
  /** For each view, its sections at this instant. */
  views: DataSection[][];
}

interface View {
  /** By step number. Some programs give every step the number 0, so there may be several times under one. */
  steps: Map<number, DataSection[][]>;
}

function viewsOf(sections: DataSection[]): View[] {
  const views: View[] = [];
  const latest = new Map<string, View>();
  for (const section of sections) {
    const key = [section.name, section.components, section.view].join();
    const known = latest.get(key)?.steps.get(section.step)?.at(-1);
    const sameInstant = known?.[0].time === section.time ? known : undefined;
    // A section for the same step and partition again is another view of the same name, as in Gmsh.
    if (!latest.has(key) || (section.partition === 0 && sameInstant)) {
      views.push({ steps: new Map() });
      latest.set(key, views[views.length - 1]);
    } else if (sameInstant) {
      sameInstant.push(section);
      continue;
    }
    const { steps } = latest.get(key) as View;
    const times = steps.get(section.step);
    if (times) times.push([section]);
    else steps.set(section.step, [[section]]);
  }
  return views;
}

/** Views advance together by step number. One that has a single step shows at all of them. */
export function instantsOf(sections: DataSection[]): Instant[] {
  const views = viewsOf(sections.filter((section) => section.count > 0));
  const onlyStepOf = ({ steps }: View) => {
    const [first] = steps.values();
    return steps.size === 1 && first.length === 1 ? first[0] : undefined;
  };
  const moving = views.filter((view) => !onlyStepOf(view));
  if (moving.length === 0) {
    const time = views.map((view) => onlyStepOf(view)?.[0].time).find((time) => time) ?? sections[0]?.time ?? null;
    return [{ time, views: views.map((view) => onlyStepOf(view) as DataSection[]) }];
  }
  const numbers = [...new Set(moving.flatMap(({ steps }) => [...steps.keys()]))].sort((a, b) => a - b);
  return numbers.flatMap((number) => {
    const repeats = moving.reduce((most, { steps }) => Math.max(most, steps.get(number)?.length ?? 0), 0);
    return Array.from({ length: repeats }, (_, repeat) => {
      const at = (view: View) => view.steps.get(number)?.[repeat];
      return {
        time: moving.map(at).find((found) => found)?.[0].time ?? null,
        views: views.map((view) => onlyStepOf(view) ?? at(view)).filter((found) => found !== undefined),
      };
    });
  });
}
