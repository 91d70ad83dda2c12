import { useState } from "react";
import { pivotedOn } from "../../../core/view/camera";
import type { Quantity } from "../../../core/view/quantity";
import { SCALED_JACOBIAN } from "../../../core/view/schema";
import { findExtreme } from "../../../viewer/analysis/extreme";
import { attempt, toast } from "../../ui/Toasts";
import { useStage } from "../context";
import { Hint } from "../inputs";
import panels from "../panels/panels.module.css";

export function Extremes({ quantity }: { quantity: Quantity }) {
  const { viewer, pick, change } = useStage();
  const [busy, setBusy] = useState<number | null>(null);
  const { field, component } = quantity;
  async function search(sign: 1 | -1) {
    if (field.isDerived) return (await viewer.extremes({ of: field.name, component }))[sign < 0 ? "min" : "max"];
    const step = await viewer.stepData();
    return step && findExtreme(step, quantity, sign);
  }
  async function goTo(sign: 1 | -1) {
    setBusy(sign);
    try {
      const found = await search(sign);
      if (!found) return toast("The field has no finite value at this step.");
      const inspection = await viewer.inspect(found.pick);
      pick(inspection);
      change({ camera: pivotedOn(viewer.camera, (inspection ?? found).pick.point) });
    } finally {
      setBusy(null);
    }
  }
  if (field.name === SCALED_JACOBIAN) return <Hint>Quality lists the elements with the least scaled Jacobian.</Hint>;
  return (
    <>
      <div className={panels.row}>
        {([-1, 1] as const).map((sign) => (
          <button
            key={sign}
            type="button"
            aria-busy={busy === sign}
            onClick={() => busy === null && attempt(goTo(sign))}
          >
            Go to {sign < 0 ? "minimum" : "maximum"}
          </button>
        ))}
      </div>
      {field.isDerived && <Hint>The extremes of an expression are sampled and then searched for, not proven.</Hint>}
    </>
  );
}
