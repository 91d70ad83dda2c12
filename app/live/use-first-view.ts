import { useEffect } from "react";
import { INDEX_RESOURCE, type DatasetIndex, type Manifest } from "../../core/dataset/manifest";
import { firstStep, firstView } from "../../core/view/first-view";
import { toLayered } from "../../core/view/layers";
import { defaultView, viewSchema } from "../../core/view/schema";
import { useStorePart } from "../client/use-store";
import { versionSource } from "../workspaces/version-source";
import type { Live } from "./use-room";

const INGEST_POLL_MS = 1000;

/** Works out what the dataset opens on, for as long as nobody has set up a view of it. */
export function useFirstView({ room, viewpoint }: Live, versionId: string | null): void {
  const isNeeded = useStorePart(room.state, ({ shared }) => Boolean(shared?.overFirstView));
  useEffect(() => {
    if (!isNeeded || !versionId) return;
    const [source, stop] = [versionSource(versionId), new AbortController()];
    const read = async <Value>(resource: string) =>
      JSON.parse(new TextDecoder().decode(await source(resource, stop.signal))) as Value;
    async function follow() {
      for (let isFinal = false; !isFinal;) {
        const index = await read<DatasetIndex>(INDEX_RESOURCE);
        const manifest = await read<Manifest>(index.steps[firstStep(index)].manifest);
        isFinal = index.complete;
        viewpoint.setFirstView({ view: toLayered(viewSchema.parse(firstView(index, manifest))), isFinal });
        if (!isFinal) await new Promise((resolve) => setTimeout(resolve, INGEST_POLL_MS));
      }
    }
    // The stage then meets the same fault, and says what it is.
    follow().catch(
      () => stop.signal.aborted || viewpoint.setFirstView({ view: toLayered(defaultView()), isFinal: false }),
    );
    return () => stop.abort();
  }, [isNeeded, versionId, viewpoint]);
}
