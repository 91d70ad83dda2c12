import { useEffect, useState } from "react";
import { webGpuProblem, type WebGpuProblem } from "../../viewer/support";
import type { Viewer, ViewerOptions } from "../../viewer/types";
import { createViewer } from "../../viewer/viewer";

export type Problem = Pick<WebGpuProblem, "title" | "advice">;

/** The canvas cannot read CSS variables, so it is told the theme's background. */
function followTheme(viewer: Viewer): () => void {
  const root = document.documentElement;
  const apply = () => viewer.setBackground(getComputedStyle(root).getPropertyValue("--stage").trim());
  const observer = new MutationObserver(apply);
  observer.observe(root, { attributeFilter: ["data-theme"] });
  apply();
  return () => observer.disconnect();
}

/** A viewer on the canvas, or why there can be none. */
export function useViewer(
  canvas: HTMLCanvasElement | null,
  datasets: ViewerOptions["datasets"],
): { viewer: Viewer | null; problem: Problem | null } {
  const [viewer, setViewer] = useState<Viewer | null>(null);
  const [problem, setProblem] = useState<Problem | null>(null);
  useEffect(() => {
    if (!canvas) return;
    let isWanted = true;
    let stop = () => {};
    async function start(target: HTMLCanvasElement) {
      const found = await webGpuProblem();
      if (!isWanted || found) return setProblem(found);
      const made = await createViewer(target, { datasets });
      if (!isWanted) return made.dispose();
      const unfollow = followTheme(made);
      stop = () => {
        unfollow();
        made.dispose();
        setViewer(null);
      };
      setViewer(made);
    }
    start(canvas).catch((error: Error) =>
      setProblem({
        title: `WebGPU could not start: ${error.message}`,
        advice: "Reload the page, or update the graphics driver.",
      }),
    );
    return () => {
      isWanted = false;
      stop();
    };
  }, [canvas, datasets]);
  return { viewer, problem };
}
