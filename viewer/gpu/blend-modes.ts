import { Constants } from "@babylonjs/core/Engines/constants";
import "@babylonjs/core/Engines/WebGPU/Extensions/engine.alpha";
import type { WebGPUEngine } from "@babylonjs/core/Engines/webgpuEngine";

/** Babylon's numbers. It has no mode that puts a colour under those that are there, so that one is ours. */
export const BLEND_MODES = { sum: Constants.ALPHA_ONEONE_ONEONE, under: 1000 };
export type Blend = keyof typeof BLEND_MODES;

/** As WebGL numbers them. */
const [ONE, ONE_MINUS_DESTINATION_ALPHA] = [1, 0x305];

export function addUnderMode({ alphaState }: WebGPUEngine): void {
  const setMode = alphaState.setAlphaMode.bind(alphaState);
  alphaState.setAlphaMode = (mode, target) => {
    const isUnder = mode === BLEND_MODES.under;
    setMode(isUnder ? BLEND_MODES.sum : mode, target);
    if (isUnder)
      alphaState.setAlphaBlendFunctionParameters(
        ONE_MINUS_DESTINATION_ALPHA,
        ONE,
        ONE_MINUS_DESTINATION_ALPHA,
        ONE,
        target,
      );
  };
}
