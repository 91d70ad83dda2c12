import { webGpuProblem } from "../../viewer/support";
import { Store } from "../client/store";
import { useStore } from "../client/use-store";
import type { Stage, StageProps } from "../stage/Stage";
import { Waiting } from "../ui/parts";

const loaded = new Store<{ Stage: typeof Stage } | Error | null>(null);

// Both are slow the first time, so they start while the workspace and its room arrive. The stage asks again.
if (typeof window !== "undefined") {
  import("../stage/Stage").then(
    (module) => loaded.set(module),
    (error: Error) => loaded.set(error),
  );
  void webGpuProblem();
}

/** The renderer is most of the code, so it comes apart. Not through Suspense, which holds its content back for 300 ms. */
export function LateStage(props: StageProps) {
  const module = useStore(loaded);
  if (module instanceof Error) throw module;
  return module ? <module.Stage {...props} /> : <Waiting />;
}
