import { expect, test } from "vitest";
import { distance, dot } from "../../core/vector";
import { axesOf, directionOf, framing, lensOf, orbitedAbout, projectPoint } from "../../core/view/camera";
import { cameraSchema } from "../../core/view/schema";
import { seeded } from "../support/meshes";

const START = cameraSchema.parse({ eye: [3, -4, 2], target: [1, 1, 0], up: [0.2, 0, 1] });

test.for(["x", "y", "-z"])("a turntable about %s never rolls or goes over the pole", (upAxis) => {
  const [random, axis] = [seeded(7), directionOf(upAxis)];
  let camera = START;
  for (let turn = 0; turn < 200; turn++) {
    camera = cameraSchema.parse(orbitedAbout(camera, upAxis, 2 * random(), 2 * random()));
    const { right, up } = axesOf(camera);
    expect(Math.abs(dot(right, axis))).toBeLessThan(1e-6);
    expect(dot(up, axis)).toBeGreaterThan(-1e-6);
    expect(distance(camera.eye, camera.target)).toBeCloseTo(distance(START.eye, START.target), 9);
  }
});

test("a camera that frames a point shows it in a window of any shape", () => {
  const random = seeded(8);
  for (let round = 0; round < 200; round++) {
    const point = [random(), random(), random()].map((x) => 6 * x);
    const [width, height] = [300 + 1000 * Math.abs(random()), 700];
    const { x, y } = projectPoint(lensOf(framing(START, point), width, height), point);
    expect(x > 0 && x < width && y > 0 && y < height).toBe(true);
  }
});
