import type { DataBuffer } from "@babylonjs/core/Buffers/dataBuffer";
import { WebGPUEngine } from "@babylonjs/core/Engines/webgpuEngine";
import { Logger } from "@babylonjs/core/Misc/logger";
import type { RenderSource } from "../../shaders/programs";
import { Buffers } from "./buffers";
import { Kernel, Material, rectangleIndices } from "./programs";

const OUT_OF_MEMORY = "The graphics card is out of memory. Hide some references, or remove a cut.";

function cached<Value>(cache: Map<string, Value>, key: string, make: () => Value): Value {
  if (!cache.has(key)) cache.set(key, make());
  return cache.get(key) as Value;
}

/** One device and all that lives on it. After a loss it is thrown away whole, and a new one made. */
export class Gpu {
  readonly buffers: Buffers;
  isLost = false;
  private interrupt?: (error: Error) => void;
  private readonly materials = new Map<string, Promise<Material>>();
  private readonly kernels = new Map<string, Promise<Kernel>>();

  private constructor(readonly engine: WebGPUEngine) {
    this.buffers = new Buffers(engine);
  }

  static async create(canvas: HTMLCanvasElement, onLost: () => void): Promise<Gpu> {
    Logger.LogLevels = Logger.ErrorLogLevel | Logger.WarningLogLevel;
    const engine = new WebGPUEngine(canvas, {
      antialias: false,
      stencil: false,
      audioEngine: false,
      doNotHandleContextLost: true,
      canvasTabIndex: 0,
      powerPreference: "high-performance",
    });
    await engine.initAsync();
    engine.useReverseDepthBuffer = true;
    // That cache never forgets a buffer, and does not tell two materials with the same buffers apart.
    engine.disableCacheBindGroups = true;
    const gpu = new Gpu(engine);
    void engine._device.lost.then(() => {
      gpu.isLost = true;
      gpu.interrupt?.(new Error("The graphics device was lost."));
      if (!engine.isDisposed) onLost();
    });
    return gpu;
  }

  material(key: string, source: () => RenderSource): Promise<Material> {
    return cached(this.materials, key, () => Material.compile(this.engine, source()));
  }

  kernel(key: string, source: () => string): Promise<Kernel> {
    return cached(this.kernels, key, () => Kernel.compile(this.engine, source()));
  }

  /** An index buffer for at least this many rectangles. */
  rectangleIndex(count: number): DataBuffer {
    const size = 2 ** Math.max(14, Math.ceil(Math.log2(count)));
    return this.buffers.index(`rectangles ${size}`, () => rectangleIndices(size));
  }

  /** Runs a task that makes buffers. Throws when the GPU has no room for them. */
  async allocating(task: () => Promise<void>): Promise<void> {
    const device = this.engine._device;
    device.pushErrorScope("out-of-memory");
    let fault: Promise<GPUError | null>;
    try {
      await task();
    } finally {
      fault = device.popErrorScope();
    }
    if (await fault) throw new Error(OUT_OF_MEMORY);
  }

  /** Submits what `record` asks for and waits for the GPU, so that frames never pile up. Throws what the GPU refuses. */
  async frame(record: () => void): Promise<void> {
    const device = this.engine._device;
    device.pushErrorScope("out-of-memory");
    device.pushErrorScope("validation");
    let faults: Promise<GPUError | null>[];
    try {
      this.engine.beginFrame();
      record();
      this.engine.endFrame();
    } finally {
      faults = [device.popErrorScope(), device.popErrorScope()];
    }
    const [invalid, outOfMemory] = await Promise.all([...faults, device.queue.onSubmittedWorkDone()]);
    if (outOfMemory) throw new Error(OUT_OF_MEMORY);
    if (invalid) throw new Error(`The graphics card refused to draw: ${invalid.message}`);
  }

  /** Rejects as soon as the device is lost, since Babylon's own waits may then never end. One task at a time. */
  whileAlive<Result>(task: Promise<Result>): Promise<Result> {
    return new Promise((resolve, reject) => {
      this.interrupt = reject;
      task.then(resolve, reject);
    });
  }

  dispose(): void {
    this.engine.dispose();
  }
}
