import jpeg from "jpeg-js";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { paletteColour } from "../../core/view/palette";
import { paletteSchema } from "../../core/view/scale-schema";
import { drawFirstView } from "../../server/thumbnails/draw";
import { U_OUTLINE, gridMesh, polygonMesh, seriesOf, withField, withNodeField } from "../support/meshes";
import { stored, withBoundary } from "../support/stored";
import { Client, until } from "./support/client";
import { CUBE, JPEG } from "./support/meshes";
import { TestServer } from "./support/server";

const BACKGROUND = [0xec, 0xee, 0xf2];
const viridis = (fraction) => paletteColour(paletteSchema.parse({}), fraction).map((x) => 255 * x);
const pixelOf = ({ data, width }, x, y) => [...data.subarray(4 * (y * width + x), 4 * (y * width + x) + 3)];
const gap = (a, b) => Math.max(...a.map((x, n) => Math.abs(x - b[n])));
const drawn = async (mesh) => drawFirstView((await stored(seriesOf(mesh))).read);

/** A unit square that is seen face on takes 1 / 1.1 of the picture's height. */
const UNIT = 400 / 1.1;
const colourAt = (picture, x, y) =>
  pixelOf(picture, Math.floor(320 + UNIT * (x - 0.5)), Math.floor(200 - UNIT * (y - 0.5)));

describe("the rasteriser", () => {
  test("follows a curved element and its field", async () => {
    // The top side dips to y = 0.5 in its middle.
    const map = ([x, y]) => [x, y * (1 - 2 * x * (1 - x)), 0];
    const picture = await drawn(withField(gridMesh({ kinds: [["quadrilateral", 2]], map }), 2, ([x]) => x * x));
    for (const x of [0.1, 0.5, 0.9]) expect(gap(colourAt(picture, x, 0.3), viridis(x * x))).toBeLessThan(5);
    expect(gap(colourAt(picture, 0.5, 0.48), viridis(0.25))).toBeLessThan(5);
    expect(colourAt(picture, 0.5, 0.52)).toEqual(BACKGROUND);
  });

  test("fills a concave polygon, and draws a mesh of edges", async () => {
    const polygon = await drawn(withNodeField(polygonMesh(U_OUTLINE), ([, y]) => y));
    expect(gap(colourAt(polygon, 0.15, 0.7), viridis(0.7))).toBeLessThan(5);
    expect(colourAt(polygon, 0.5, 0.7)).toEqual(BACKGROUND);

    const line = await drawn(withNodeField(gridMesh({ kinds: [["edge", 1]], map: ([x]) => [x, x, 0] }), ([x]) => x));
    expect(gap(colourAt(line, 0.25, 0.25), viridis(0.25))).toBeLessThan(40);
    expect(colourAt(line, 0.25, 0.3)).toEqual(BACKGROUND);
  });

  test("shows the near side of a body, and not the far field in front of it", async () => {
    const isInside = (point) => point.every((x) => x > 0.3 && x < 0.7);
    const cells = gridMesh({ kinds: [["hexahedron", 1]], cells: 3, keep: (centre) => !isInside(centre) });
    const mesh = withBoundary(cells, (point) => (isInside(point) ? "body" : "far field"));
    // The eye is on the side of -y. Only the body's face there has the top of the range, which is yellow.
    const picture = await drawn(withNodeField(mesh, (point) => Number(isInside(point) && point[1] < 0.5), "p"));
    const [red, green, blue] = pixelOf(picture, 360, 230);
    expect(Math.min(red, green)).toBeGreaterThan(4 * blue);
  });
});

describe("a card", () => {
  let server, owner;
  beforeAll(async () => {
    server = await TestServer.start();
    owner = await Client.owner(server);
  });
  afterAll(() => server.dispose());

  const bytesAt = async (path) => Buffer.from(await (await owner.fetch("GET", path.slice(4))).arrayBuffer());

  test("has a picture after an upload, as has its project's", async () => {
    const { workspaceId } = await owner.project();
    const path = await until(async () => (await owner.get(`/workspaces/${workspaceId}`)).thumbnail);
    expect((await owner.get("/projects"))[0].thumbnail).toBe(path);
    const picture = jpeg.decode(await bytesAt(path));
    expect([picture.width, picture.height]).toEqual([640, 400]);
    expect(gap(pixelOf(picture, 5, 5), BACKGROUND)).toBeLessThan(4);
    expect(gap(pixelOf(picture, 320, 200), BACKGROUND)).toBeGreaterThan(80);
  });

  test("keeps the picture that a browser took", async () => {
    const { id } = await owner.post("/projects", { name: "Pictured" });
    const files = [{ path: "cube.mesh", size: CUBE["cube.mesh"].length }];
    const { datasetId, versionId, uploads } = await owner.post(`/projects/${id}/datasets`, { files });
    const taken = await owner.post(`/datasets/${datasetId}/workspaces`, { name: "Taken" });
    await owner.call("PUT", `/workspaces/${taken.id}/thumbnail`, { thumbnail: JPEG });
    await owner.sendBytes(uploads[0], CUBE["cube.mesh"]);
    await owner.post(`/versions/${versionId}/ingest`);

    await until(async () => (await owner.get(`/projects/${id}`)).workspaces.every(({ thumbnail }) => thumbnail));
    expect((await bytesAt(`/api/workspaces/${taken.id}/thumbnail`)).toString("base64")).toBe(JPEG);
  });
});
