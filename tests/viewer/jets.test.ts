import { expect, test } from "vitest";
import { evaluateJet, newPolynomial } from "../../core/element/bernstein";
import { maxDegree, PATCH_SHAPES, SHAPES } from "../../core/element/shapes";
import { collapse } from "../../core/element/tensor-patch";
import { jetFunction } from "../../shaders/generators/jet";
import { packCoefficients } from "../../viewer/gpu/encoding";
import { seeded } from "../support/meshes";
import { useViewer } from "./harness";

const harness = useViewer({ hidden: true });

/** Runs in the browser. */
async function compute([code, coefficients, points]) {
  const [device] = window.gpu.devices;
  const { STORAGE, COPY_SRC, COPY_DST, MAP_READ } = GPUBufferUsage;
  const filled = (floats) => {
    const buffer = device.createBuffer({ size: 4 * floats.length, usage: STORAGE | COPY_SRC | COPY_DST });
    device.queue.writeBuffer(buffer, 0, new Float32Array(floats));
    return buffer;
  };
  const buffers = [filled(coefficients), filled(points)];
  const read = device.createBuffer({ size: 4 * points.length, usage: MAP_READ | COPY_DST });
  const pipeline = await device.createComputePipelineAsync({
    layout: "auto",
    compute: { module: device.createShaderModule({ code }) },
  });
  const encoder = device.createCommandEncoder();
  const pass = encoder.beginComputePass();
  pass.setPipeline(pipeline);
  const entries = buffers.map((buffer, binding) => ({ binding, resource: { buffer } }));
  pass.setBindGroup(0, device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries }));
  pass.dispatchWorkgroups(points.length / 4);
  pass.end();
  encoder.copyBufferToBuffer(buffers[1], 0, read, 0, read.size);
  device.queue.submit([encoder.finish()]);
  await read.mapAsync(GPUMapMode.READ);
  return [...new Float32Array(read.getMappedRange())];
}

test.for(PATCH_SHAPES.slice(1))("WGSL agrees with float64 on a %s of every degree", async (shape) => {
  const random = seeded(7);
  const { dimension, corners } = SHAPES[shape];
  const inside = () =>
    collapse(
      shape,
      [0, 1, 2].map((axis) => (axis < dimension ? (random() + 1) / 2 : 0)),
    );
  // A pyramid's derivatives have no one value at its apex.
  const points = [...corners.slice(0, 4), ...Array.from({ length: 12 }, inside)].map((at) => at.map(Math.fround));
  for (let degree = 0; degree <= maxDegree(shape); degree++) {
    const polynomial = newPolynomial(shape, degree, 1);
    polynomial.coefficients = polynomial.coefficients.map(() => Math.fround(random()));
    const code = `
      @group(0) @binding(0) var<storage, read> field: array<f32>;
      @group(0) @binding(1) var<storage, read_write> points: array<vec4f>;
      ${jetFunction("jet", "start: u32", { shape, degree, type: "f32", load: (slot) => `field[start + ${slot}]` })}
      @compute @workgroup_size(1) fn main(@builtin(workgroup_id) id: vec3u) { points[id.x] = jet(0u, points[id.x].xyz); }`;
    const packed = new Float32Array(polynomial.coefficients.length);
    packCoefficients(polynomial, { component: 0, shift: 0, scale: 1 }, packed, 0);
    const got = await harness.page.evaluate(compute, [code, [...packed], points.flatMap((at) => [...at, 0])]);
    const errors = points.flatMap((at) => [...evaluateJet(polynomial, at)]).map((right, n) => Math.abs(right - got[n]));
    expect(Math.max(...errors.filter((_, n) => n % 4 === 0)), `value, degree ${degree}`).toBeLessThan(3e-6);
    expect(Math.max(...errors), `derivatives, degree ${degree}`).toBeLessThan(3e-5);
  }
});
