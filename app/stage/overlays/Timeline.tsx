import { Pause, Play, SkipBack, SkipForward } from "lucide-react";
import { useEffect, useEffectEvent, useState } from "react";
import { stepTextIn } from "../../../core/view/step-text";
import { IconButton } from "../../ui/IconButton";
import { stepBy } from "../commands";
import { useStage } from "../context";
import { Slider } from "../inputs";
import styles from "./overlays.module.css";

const STEP_MS = 125;

/** Whoever presses play drives the step for everyone. It waits for each picture, so that no step is skipped. */
export function Timeline() {
  const stage = useStage();
  const { panes, index, change } = stage;
  const [isPlaying, setPlaying] = useState(false);
  const last = index.steps.length - 1;
  const step = Math.min(stage.view.step, last);
  const advance = useEffectEvent(() => panes.some(({ viewer }) => viewer.status.busy) || stepBy(stage, 1, false));
  const settle = useEffectEvent(() => change({ step }));
  useEffect(() => {
    if (!isPlaying) return;
    const timer = setInterval(() => advance(), STEP_MS);
    return () => {
      clearInterval(timer);
      settle();
    };
  }, [isPlaying]);

  return (
    <div className={styles.timeline} role="group" aria-label="Timeline">
      <IconButton icon={SkipBack} label="Previous step" onClick={() => stepBy(stage, -1)} />
      <IconButton
        icon={isPlaying ? Pause : Play}
        label={isPlaying ? "Pause" : "Play"}
        onClick={() => setPlaying(!isPlaying)}
      />
      <IconButton icon={SkipForward} label="Next step" onClick={() => stepBy(stage, 1)} />
      <Slider
        label="Step"
        value={step}
        min={0}
        max={last}
        step={1}
        onChange={(next, settled) => change({ step: next }, settled)}
      />
      <span>{stepTextIn(index, step)}</span>
    </div>
  );
}
