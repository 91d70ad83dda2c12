import flow from "./flow-past-a-sphere.jpg";
import cube from "./formula-on-a-cube.jpg";
import honeycomb from "./honeycomb.jpg";
import arch from "./hybrid-arch.jpg";
import sphere from "./sphere.jpg";

/** What each sample's card shows until a browser has drawn it. `npm run screenshots` takes them. */
export const THUMBNAILS: Record<string, Uint8Array<ArrayBuffer>> = {
  Sphere: sphere,
  "Hybrid arch": arch,
  Honeycomb: honeycomb,
  "Formula on a cube": cube,
  "Flow past a sphere": flow,
};
