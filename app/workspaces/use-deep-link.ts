import { useEffect, useEffectEvent } from "react";
import type { ThreadInfo } from "../../core/api/responses";
import { api } from "../client/api";
import type { Viewpoint } from "../live/viewpoint";
import type { Review } from "../review/use-review";
import { attempt } from "../ui/Toasts";
import { openSavedView } from "./SavedViews";

/** Opens the thread or the saved view that the address names, once. */
export function useDeepLink(viewpoint: Viewpoint, review: Review): void {
  const openThread = useEffectEvent(review.open);
  useEffect(() => {
    const query = new URLSearchParams(location.search);
    const [thread, view] = ["thread", "view"].map((name) => encodeURIComponent(query.get(name) ?? ""));
    if (thread) attempt(api<ThreadInfo>("GET", `/threads/${thread}`).then((found) => openThread(found)));
    else if (view) attempt(openSavedView(viewpoint, view));
    // From here on the address stands for the workspace, whatever is opened in it.
    if (thread || view) history.replaceState(null, "", location.pathname);
  }, [viewpoint]);
}
