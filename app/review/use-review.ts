import { useMemo, useState } from "react";
import type { NewThread } from "../../core/api/requests";
import type { ThreadInfo, WorkspaceInfo } from "../../core/api/responses";
import { framing } from "../../core/view/camera";
import { drawnPoint } from "../../core/view/copies";
import { viewSchema } from "../../core/view/schema";
import { stepIn } from "../../core/view/step-text";
import type { Inspection, Viewer } from "../../viewer/types";
import { useApi } from "../client/api";
import { newId } from "../client/new-id";
import { useSelf } from "../client/session";
import { useStore, useStorePart } from "../client/use-store";
import { takeThumbnail } from "../live/thumbnail";
import type { Viewpoint } from "../live/viewpoint";
import { outbox } from "./outbox";
import { pinnedPoint } from "./pinned-point";
import { filterThreads, type ThreadFilter } from "./thread-filter";

/** A thread being written. All but its text is fixed at the start, since others may move the view meanwhile. */
type Draft = Omit<NewThread, "body" | "thumbnail"> & { thumbnail: Promise<string | undefined> };

/** A comment does not wait for ever for its picture. */
const THUMBNAIL_PATIENCE_MS = 15_000;
const NONE: ThreadInfo[] = [];

export type Review = ReturnType<typeof useReview>;

/** The state that the comments panel and the pins share. */
export function useReview(workspace: WorkspaceInfo, viewpoint: Viewpoint) {
  const self = useSelf();
  const { data: threads = NONE } = useApi<ThreadInfo[]>(`/datasets/${workspace.datasetId}/threads`);
  const letters = useStore(outbox.letters);
  const versionId = useStorePart(viewpoint.shown, (shown) => shown?.versionId);
  const [panelOpen, setPanelOpen] = useState(false);
  const [filter, setFilter] = useState<ThreadFilter>({ kind: "open", query: "" });
  const [openId, setOpenId] = useState<string | null>(null);
  const [draft, setDraft] = useState<Draft | null>(null);

  const opened = threads.find(({ id }) => id === openId);
  const listed = useMemo(() => filterThreads(threads, filter, self, versionId), [threads, filter, self, versionId]);
  const pinned = useMemo(() => (opened && !listed.includes(opened) ? [...listed, opened] : listed), [listed, opened]);
  const arrived = new Set(threads.flatMap(({ comments }) => comments.map(({ id }) => id)));

  function open(thread: ThreadInfo, onVersion = thread.version.id) {
    // The panel narrows the stage, and a window of another shape frames other things, so the pin could be out of sight.
    const camera = thread.view.camera && framing(thread.view.camera, pinnedPoint(thread));
    viewpoint.stepOut({ versionId: onVersion, view: { ...thread.view, camera } });
    setOpenId(thread.id);
    setPanelOpen(true);
  }

  function begin({ pick, values }: Inspection, viewer: Viewer, stage: HTMLElement) {
    const shown = viewpoint.shown.get();
    if (!shown) return;
    const painted = values.find(({ name }) => name === viewer.status.legend?.field) ?? values.at(0);
    const value = painted?.value?.map((component) => (Number.isFinite(component) ? component : null)) ?? [];
    const { index } = viewer.status;
    const step = index ? stepIn(index, shown.view.step) : shown.view.step;
    const time = index?.steps[step].time ?? undefined;
    const patience = new Promise<undefined>((resolve) => setTimeout(resolve, THUMBNAIL_PATIENCE_MS));
    setDraft({
      id: newId(),
      versionId: shown.versionId,
      anchor: { pick: { ...pick, colour: undefined }, field: painted?.name ?? null, step, time, value },
      view: viewSchema.parse({ ...shown.view, camera: shown.view.camera ?? viewer.camera, picks: {} }),
      thumbnail: Promise.race([
        takeThumbnail(viewer, stage, drawnPoint(shown.view.copies, pick)).catch(() => undefined),
        patience,
      ]),
    });
    setOpenId(null);
    setPanelOpen(true);
  }

  async function finish(body: string) {
    if (!draft) return;
    outbox.post({
      kind: "thread",
      workspaceId: workspace.id,
      content: { ...draft, body, thumbnail: await draft.thumbnail },
    });
    setDraft(null);
    // The pin takes the pick's place.
    viewpoint.change({ picks: {} }, true);
    setFilter({ kind: "open", query: "" });
  }

  return {
    threads,
    listed,
    pinned,
    opened,
    unsent: letters.filter(({ content }) => !arrived.has(content.id)),
    versionId,
    panelOpen,
    setPanelOpen,
    filter,
    setFilter,
    draft,
    open,
    close: () => setOpenId(null),
    begin,
    finish,
    abandon: () => setDraft(null),
  };
}
