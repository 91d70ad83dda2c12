import type { DataBuffer } from "@babylonjs/core/Buffers/dataBuffer";
import { WebGPUEngine } from "@babylonjs/core/Engines/webgpuEngine";
import { Logger } from "@babylonjs/core/Misc/logger";
import type { RenderSource } from "../../shaders/generators/programs";
import { addUnderMode } from "./blend-modes";
import { Buffers } from "./buffers";
import { Compilations } from "./compilations";
import type { Destination } from "./pipelines";
import { Kernel, Material, rectangleIndices } from "./programs";

const OUT_OF_MEMORY = "The graphics card is out of memory. Hide some references, or remove a cut.";

export interface GpuListener {
  onLost(): void;
  /** Called when `isCompiling` may have changed. */
  onCompiling(): void;
}

/** One device and all that lives on it. After a loss it is thrown away whole, and a new one made. */
export class Gpu {
  readonly buffers: Buffers;
  isLost = false;
  private interrupt?: (error: Error) => void;
  private readonly materials: Compilations<Material>;
  private readonly kernels: Compilations<Kernel>;

  private constructor(
    readonly engine: WebGPUEngine,
    onCompiling: () => void,
  ) {
    this.buffers = new Buffers(engine);
    this.materials = new Compilations(onCompiling);
    this.kernels = new Compilations(onCompiling);
  }

  static async create(canvas: HTMLCanvasElement, { onLost, onCompiling }: GpuListener): Promise<Gpu> {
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
    addUnderMode(engine);
    engine.useReverseDepthBuffer = true;
    // That cache never forgets a buffer, and does not tell two materials with the same buffers apart.
    engine.disableCacheBindGroups = true;
    const gpu = new Gpu(engine, onCompiling);
    void engine._device.lost.then(() => {
      gpu.isLost = true;
      gpu.interrupt?.(new Error("The graphics device was lost."));
      if (!engine.isDisposed) onLost();
    });
    return gpu;
  }

  /** Whether a picture waits for a shader. */
  get isCompiling(): boolean {
    return !this.isLost && (this.materials.isAwaited || this.kernels.isAwaited);
  }

  /** With `isAhead`, no picture waits for it yet. */
  material(key: string, destination: Destination, source: () => RenderSource, isAhead = false): Promise<Material> {
    const compile = () => Material.compile(this.engine, source(), destination);
    return this.materials.get(`${destination} ${key}`, compile, isAhead);
  }

  kernel(key: string, source: () => string): Promise<Kernel> {
    return this.kernels.get(key, () => Kernel.compile(this.engine, source()));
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
  async frame<Result>(record: () => Result): Promise<Result> {
    const device = this.engine._device;
    device.pushErrorScope("out-of-memory");
    device.pushErrorScope("validation");
    let faults: Promise<GPUError | null>[];
    let result: Result;
    try {
      this.engine.beginFrame();
      result = record();
      this.engine.endFrame();
    } finally {
      faults = [device.popErrorScope(), device.popErrorScope()];
    }
    const [invalid, outOfMemory] = await Promise.all([...faults, device.queue.onSubmittedWorkDone()]);
    if (outOfMemory) throw new Error(OUT_OF_MEMORY);
    if (invalid) throw new Error(`The graphics card refused to draw: ${invalid.message}`);
    return result;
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
