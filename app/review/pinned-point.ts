import type { Vec3 } from "../../core/vector";
import { drawnPoint } from "../../core/view/copies";
import type { ElementPick, View } from "../../core/view/schema";

/** Where a thread's pin is: on the copy that it was written on, if it was. */
export const pinnedPoint = ({ anchor, view }: { anchor: { pick: ElementPick }; view: Pick<View, "copies"> }): Vec3 =>
  drawnPoint(view.copies ?? null, anchor.pick);
