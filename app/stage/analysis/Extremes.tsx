import { useState } from "react";
import { pivotedOn } from "../../../core/view/camera";
import type { Quantity } from "../../../core/view/quantity";
import { findExtreme } from "../../../viewer/analysis/extreme";
import { attempt, toast } from "../../ui/Toasts";
import { useStage } from "../context";
import { Hint } from "../inputs";
import panels from "../panels/panels.module.css";

export function Extremes({ quantity }: { quantity: Quantity }) {
  const { viewer, pick, change } = useStage();
  const [busy, setBusy] = useState<number | null>(null);
  async function goTo(sign: 1 | -1) {
    setBusy(sign);
    try {
      const step = await viewer.stepData();
      const found = step && (await findExtreme(step, quantity, sign));
      if (!found) return toast("The field has no finite value at this step.");
      pick(await viewer.inspect(found.pick));
      change({ camera: pivotedOn(viewer.camera, found.pick.point) });
    } finally {
      setBusy(null);
    }
  }
  if (quantity.field.isDerived) return <Hint>A derived field has no proven minimum or maximum to go to.</Hint>;
  return (
    <div className={panels.row}>
      {([-1, 1] as const).map((sign) => (
        <button key={sign} type="button" aria-busy={busy === sign} onClick={() => busy === null && attempt(goTo(sign))}>
          Go to {sign < 0 ? "minimum" : "maximum"}
        </button>
      ))}
    </div>
  );
}
