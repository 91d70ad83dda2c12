import { once } from "node:events";
import { closeSync, openSync, readFileSync, readSync, statSync } from "node:fs";
import { request } from "node:http";
import { basename } from "node:path";
import { setTimeout } from "node:timers/promises";
import { chromium } from "playwright-core";
import { RoomClient } from "../../app/sync/room-client";
import { entriesOf } from "../../core/sync/document";
import { cameraSchema } from "../../core/view/schema";
import { CHROMIUM_ARGS, findChromium } from "../../server/cli/chromium";
import { Client, until } from "../server/support/client";
import { TestServer } from "../server/support/server";
import { median, ORBIT_FRAMES, SLOW_NETWORK } from "./plan";
import { slowLink } from "./slow-link";

/** With the bars above and below, this leaves the canvas 1280 × 720. */
const WINDOW = { width: 1280, height: 860 };

/** Between two steps, as someone looks at the picture. */
const PAUSE_MS = 1500;
/** Between two moves of a drag, for the browser to show the frame. */
const ORBIT_PAUSE_MS = 60;
/** A frame with no more than this only shades, or compiles shaders. */
const REHEARSAL_VERTICES = 100;

/** Runs in the page: notes when the GPU has finished each frame, what it drew, and the page's longest task. */
function watchFrames() {
  const log = (window.benchmark = { frames: [], longestTask: 0 });
  let [vertices, isSmoothing] = [0, false];
  // In an opaque view, only anti-aliasing draws into half floats. It follows the finished frame, and is not timed.
  const [halfFloats, { createView }, { beginRenderPass }] = [
    new WeakSet(),
    GPUTexture.prototype,
    GPUCommandEncoder.prototype,
  ];
  GPUTexture.prototype.createView = function (descriptor) {
    const view = createView.call(this, descriptor);
    if (this.format === "rgba16float") halfFloats.add(view);
    return view;
  };
  GPUCommandEncoder.prototype.beginRenderPass = function (descriptor) {
    isSmoothing ||= [...descriptor.colorAttachments].some((attachment) => halfFloats.has(attachment?.view));
    return beginRenderPass.call(this, descriptor);
  };
  for (const method of ["draw", "drawIndexed"]) {
    const original = GPURenderPassEncoder.prototype[method];
    GPURenderPassEncoder.prototype[method] = function (count, ...rest) {
      vertices += count;
      return original.call(this, count, ...rest);
    };
  }
  const { submit } = GPUQueue.prototype;
  GPUQueue.prototype.submit = function (buffers) {
    const frame = { vertices: isSmoothing ? 0 : vertices };
    [vertices, isSmoothing] = [0, false];
    submit.call(this, buffers);
    if (frame.vertices > 0) this.onSubmittedWorkDone().then(() => log.frames.push({ ...frame, done: Date.now() }));
  };
  const observer = new PerformanceObserver((list) => {
    for (const { duration } of list.getEntries()) log.longestTask = Math.max(log.longestTask, duration);
  });
  observer.observe({ type: "longtask" });
}

function megabytes(pid, key) {
  try {
    return Number(new RegExp(`${key}:\\s*(\\d+)`).exec(readFileSync(`/proc/${pid}/status`, "utf8"))?.[1] ?? 0) / 1024;
  } catch {
    return 0;
  }
}

/** Sends the files from disk through the product's own resumable upload, and starts their ingest. */
export async function upload(client, path, files) {
  const plan = await client.post(path, {
    files: files.map((file) => ({ path: basename(file), size: statSync(file).size })),
  });
  const tus = { "tus-resumable": "1.0.0", "upload-offset": "0", "content-type": "application/offset+octet-stream" };
  async function send(file, n) {
    const headers = { ...client.headers, ...tus, "content-length": statSync(file).size };
    const sending = request(client.url + plan.uploads[n], { method: "PATCH", headers });
    const answered = once(sending, "response");
    // One buffer serves, so that the sender takes little from the two programs that are timed.
    const [source, block] = [openSync(file), Buffer.alloc(1 << 20)];
    for (let size; (size = readSync(source, block)) > 0;) {
      await new Promise((resolve) => sending.write(block.subarray(0, size), resolve));
    }
    closeSync(source);
    sending.end();
    await once((await answered)[0].resume(), "end");
  }
  await Promise.all(files.map(send));
  await client.post(`/versions/${plan.versionId}/ingest`);
  return plan.versionId;
}

/** Waits for an ingest to end, and gives the peak memory of the process that did it. */
export async function ingested(client, server, versionId) {
  let peak = 0;
  for (;;) {
    const children = readFileSync(`/proc/${server.child.pid}/task/${server.child.pid}/children`, "utf8").split(" ");
    peak = Math.max(peak, ...children.map((pid) => Math.max(megabytes(pid, "VmHWM"), megabytes(pid, "VmRSS"))));
    const { status, error } = await client.get(`/versions/${versionId}`);
    if (status === "failed") throw new Error(error);
    if (status === "ready") return peak;
    await setTimeout(300);
  }
}

async function answer(client, versionId, question) {
  const start = Date.now();
  let response;
  do response = await client.fetch("POST", `/versions/${versionId}/answers`, question);
  while (response.status === 202);
  if (!response.ok) throw new Error(await response.text());
  return { seconds: (Date.now() - start) / 1000, ...(await response.json()) };
}

/** With a `port`, it goes there in place of the server's own. */
async function openPage(browser, client, path, port = undefined) {
  const context = await browser.newContext({ viewport: WINDOW });
  await context.addCookies([...client.cookies].map(([name, value]) => ({ name, value, url: client.url })));
  await context.addInitScript(watchFrames);
  const page = await context.newPage();
  page.setDefaultTimeout(600_000);
  // Playwright has the page copy every response for its inspector, which doubles the cost of a chunk. No public call ends that.
  await page._connection.toImpl(page).delegate._mainFrameSession._client.send("Network.disable");
  const address = Object.assign(new URL(path, client.url), port && { port });
  return { page, go: () => page.goto(address.href) };
}

const isIdle = (page) => page.locator('canvas[aria-label="Model"][aria-busy="false"]').waitFor();
const isSmooth = (page) => page.locator('canvas[aria-label="Model"][data-smooth="true"]').waitFor();

/** Seconds from the start of `act` until the GPU has finished the first frame that holds all that the last one does. */
async function timed(page, act) {
  await page.evaluate(
    () => window.benchmark && Object.assign(window.benchmark, { frames: [], longestTask: 0 }) && null,
  );
  const start = Date.now();
  await act();
  const log = () => page.evaluate(() => window.benchmark);
  while ((await log()).frames.length === 0) await setTimeout(100);
  await isIdle(page);
  const { frames, longestTask } = await log();
  const whole = frames.findLast(({ vertices }) => vertices > REHEARSAL_VERTICES) ?? frames.at(-1);
  const first = frames.find(({ vertices }) => vertices === whole.vertices);
  const earliest = frames.find(({ vertices }) => vertices > REHEARSAL_VERTICES) ?? first;
  const [seconds, earliestSeconds] = [first, earliest].map(({ done }) => (done - start) / 1000);
  return { seconds, earliestSeconds, frames: frames.length, longestTask };
}

/** Seconds from a move of the mouse in a drag until the GPU has finished its frame. The camera is put back after. */
async function orbitFrame(page, room, { camera }) {
  await isSmooth(page);
  const [x, y, times] = [WINDOW.width / 2, WINDOW.height / 2, []];
  await page.mouse.move(x, y);
  await page.mouse.down();
  for (let n = 1; n <= ORBIT_FRAMES; n++) {
    await page.evaluate(() => void (window.benchmark.frames = []));
    const start = Date.now();
    await page.mouse.move(x + 8 * n, y);
    const frame = await page.evaluate(async () => {
      while (window.benchmark.frames.length === 0) await new Promise((resolve) => window.setTimeout(resolve, 20));
      return window.benchmark.frames[0];
    });
    times.push((frame.done - start) / 1000);
    await setTimeout(ORBIT_PAUSE_MS);
  }
  await page.mouse.up();
  await page.mouse.move(0, 0);
  await isSmooth(page);
  room.write(entriesOf({ camera: cameraSchema.parse(camera) }));
  await setTimeout(PAUSE_MS);
  return median(times);
}

/** A real server and a real browser, both started, with a workspace open on a cube. The files come as its next version. */
export async function runCurvis(files, steps, plan) {
  const server = await TestServer.start({ CURVIS_INGEST_MEMORY_GB: "12" });
  const browser = await chromium.launch({ executablePath: findChromium(), args: CHROMIUM_ARGS });
  let room;
  try {
    const owner = await Client.owner(server);
    const { projectId, workspaceId, datasetId } = await owner.project("Benchmark");
    room = new RoomClient({
      projectId,
      workspaceId,
      endpoint: { url: owner.url, headers: owner.headers },
      onRefused: console.error,
    });
    await until(() => room.state.get().connection === "online");
    room.write(entriesOf({ camera: cameraSchema.parse(plan.camera) }));
    const { page, go } = await openPage(browser, owner, `/workspaces/${workspaceId}`);
    await go();
    await page.getByRole("button", { name: "View settings" }).click();
    // An editor's page takes the card's picture once the view has rested.
    await setTimeout(11_000);
    await isSmooth(page);
    const { width, height } = await page.getByRole("img", { name: "Model", exact: true }).boundingBox();
    if (width !== 1280 || height !== 720) throw new Error(`The canvas is ${width} × ${height}: correct WINDOW.`);

    room.write(Object.entries(plan.views.open));
    await setTimeout(PAUSE_MS);

    const results = {};
    const thumbnail = async () => (await owner.get(`/workspaces/${workspaceId}`)).thumbnail;
    const before = await thumbnail();
    let versionId;
    const opening = await timed(page, async () => {
      const start = Date.now();
      versionId = await upload(owner, `/datasets/${datasetId}/versions`, files);
      results.upload = (Date.now() - start) / 1000;
      results.memory = await ingested(owner, server, versionId);
      results.ingest = (Date.now() - start) / 1000;
    });
    Object.assign(results, { open: opening.seconds, longestTask: opening.longestTask });
    if (opening.earliestSeconds < opening.seconds) results.preview = opening.earliestSeconds;

    if (steps.includes("prepare")) {
      // The page asks for this too, once its picture is smooth.
      await isSmooth(page);
      results.prepare = (await answer(owner, versionId, { kind: "prepare" })).seconds;
    }
    // The owner's page now takes the card's picture again, on the cores that the next steps need.
    for (let waits = 0; steps.length > 0 && waits < 60 && (await thumbnail()) === before; waits++)
      await setTimeout(500);
    if (steps.includes("colleague")) {
      await isSmooth(page);
      const colleague = await openPage(browser, await owner.guest(projectId, "viewer"), `/workspaces/${workspaceId}`);
      results.colleague = (await timed(colleague.page, colleague.go)).seconds;
      await colleague.page.context().close();
    }
    if (steps.includes("remote")) {
      const link = await slowLink(Number(new URL(owner.url).port), SLOW_NETWORK);
      const guest = await owner.guest(projectId, "viewer");
      const colleague = await openPage(browser, guest, `/workspaces/${workspaceId}`, link.port);
      results.remote = (await timed(colleague.page, colleague.go)).seconds;
      results.remoteBytes = link.received() / 1e6;
      await colleague.page.context().close();
      link.close();
    }
    if (steps.includes("orbit")) results.orbit = await orbitFrame(page, room, plan);
    const session = await browser.newBrowserCDPSession();
    for (const step of steps.filter((name) => name in plan.views)) {
      await isSmooth(page);
      await setTimeout(PAUSE_MS);
      const { seconds, frames } = await timed(page, () => room.write(Object.entries(plan.views[step])));
      Object.assign(results, { [step]: seconds, [`${step}Frames`]: frames });
      if (step !== "move") continue;
      const { processInfo } = await session.send("SystemInfo.getProcessInfo");
      const largest = (type) =>
        Math.max(...processInfo.filter((info) => info.type === type).map(({ id }) => megabytes(id, "VmRSS")));
      Object.assign(results, { pageMemory: largest("renderer") + largest("GPU"), gpuMemory: largest("GPU") });
    }
    if (steps.includes("force")) {
      await isSmooth(page);
      const { seconds, integral } = await answer(owner, versionId, plan.force);
      Object.assign(results, { force: seconds, drag: integral[0] });
    }
    return results;
  } finally {
    room?.destroy();
    await browser.close();
    await server.dispose();
  }
}
