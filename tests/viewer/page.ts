// Runs in the browser: a viewer on a small canvas, and counts of what it asks of the GPU.
import { viewSchema } from "../../core/view/schema";
import { httpSource } from "../../viewer/http-source";
import { createViewer } from "../../viewer/viewer";
import { regrouped } from "./regroup";

const gpu = { devices: [], buffers: new Set(), draws: [], uploadedBytes: 0, pipelines: 0, blockingPipelines: 0 };

function watch(prototype, method, after) {
  const original = prototype[method];
  prototype[method] = function (...args) {
    const result = original.apply(this, args);
    after(result, this, ...args);
    return result;
  };
}
const isStorage = (buffer) => (buffer.usage & GPUBufferUsage.STORAGE) !== 0;
watch(GPUAdapter.prototype, "requestDevice", (device) => device.then((made) => gpu.devices.push(made)));
watch(GPUDevice.prototype, "createBuffer", (buffer) => isStorage(buffer) && gpu.buffers.add(buffer));
watch(GPUDevice.prototype, "createRenderPipelineAsync", () => gpu.pipelines++);
watch(GPUDevice.prototype, "createRenderPipeline", () => gpu.blockingPipelines++);
watch(GPUDevice.prototype, "createComputePipeline", () => gpu.blockingPipelines++);
watch(GPUBuffer.prototype, "destroy", (_, buffer) => gpu.buffers.delete(buffer));
watch(GPURenderPassEncoder.prototype, "draw", (_, __, vertices) => gpu.draws.push(vertices));
watch(GPURenderPassEncoder.prototype, "drawIndexed", (_, __, vertices) => gpu.draws.push(vertices));
watch(GPUQueue.prototype, "writeBuffer", (_, __, buffer) => isStorage(buffer) && (gpu.uploadedBytes += buffer.size));

// A test can stand in for the shader compiler, by setting `window.rewriteShader`.
const { createShaderModule } = GPUDevice.prototype;
GPUDevice.prototype.createShaderModule = function ({ code, ...rest }) {
  return createShaderModule.call(this, { ...rest, code: window.rewriteShader?.(code) ?? code });
};

// And for a slow one: no pipeline is delivered until the promise in `window.compiled` resolves.
for (const method of ["createRenderPipelineAsync", "createComputePipelineAsync"]) {
  const create = GPUDevice.prototype[method];
  GPUDevice.prototype[method] = async function (descriptor) {
    const [pipeline] = await Promise.all([create.call(this, descriptor), window.compiled]);
    return pipeline;
  };
}

const asText = (array) => new Uint8Array(array.buffer).toBase64();

Object.assign(window, {
  gpu,
  regrouped,
  async start(options) {
    window.viewer?.dispose();
    window.viewer = await createViewer(document.querySelector("canvas"), {
      antialias: false,
      datasets: (id) => httpSource(`${id}/`),
      ...options,
    });
  },
  async show(base, view, extractsFrom) {
    if (base) await window.viewer.open(null);
    window.viewer.setView(viewSchema.parse(view));
    if (base) await window.viewer.open(Object.assign(httpSource(base), { extractsFrom }));
    await window.viewer.idle();
    return window.viewer.status.error;
  },
  compareWith: (base) => window.viewer.compareWith(httpSource(base)),
  async capture(width, height, options) {
    const { colours, values, inexact } = await window.viewer.capture({
      width,
      height,
      values: true,
      antialias: false,
      ...options,
    });
    return [asText(colours), asText(values), inexact];
  },
});
