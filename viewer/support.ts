export interface WebGpuProblem {
  cause: "insecure" | "browser" | "adapter";
  title: string;
  advice: string;
}

/** Why this page cannot use WebGPU, and what to do about it; null when it can. */
export async function webGpuProblem(): Promise<WebGpuProblem | null> {
  if (!isSecureContext) {
    return {
      cause: "insecure",
      title: "This page was opened over plain HTTP, where browsers turn WebGPU off.",
      advice:
        "Ask whoever runs Curvis for its https:// address, or forward its port with " +
        `ssh -L ${location.port || 80}:localhost:${location.port || 80} ${location.hostname} and open it at localhost.`,
    };
  }
  if (!navigator.gpu) {
    return {
      cause: "browser",
      title: "This browser has no WebGPU.",
      advice: "Update it, or open this link in a current Chrome, Edge, Safari or Firefox.",
    };
  }
  if (await navigator.gpu.requestAdapter().catch(() => null)) return null;
  return {
    cause: "adapter",
    title: "This browser has WebGPU, but offers no graphics adapter.",
    advice:
      "Turn on graphics acceleration in its settings and update the graphics driver. " +
      "In Chrome on Linux, also enable chrome://flags/#enable-unsafe-webgpu and #enable-vulkan.",
  };
}
