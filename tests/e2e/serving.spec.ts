import { mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { connect } from "node:tls";
import { CHROMIUM_ARGS, findChromium } from "../../server/cli/chromium";
import { CUBE } from "../server/support/meshes";
import { CURVIS, TestServer } from "../server/support/server";
import { button, giveFiles, giveName, signUp } from "./actions";
import { expect, test } from "./fixtures";
import { connection, drawn, palette, pickAt, pickCard } from "./stage-actions";

const fingerprintAt = (port) =>
  new Promise((resolve) => {
    const socket = connect({ host: "127.0.0.1", port, rejectUnauthorized: false }, () => {
      resolve(socket.getPeerCertificate().fingerprint256);
      socket.destroy();
    });
  });

test("over its own TLS, under another host's name, a browser has WebGPU and sockets", async ({ playwright }) => {
  const server = await TestServer.start({ CURVIS_TLS: "on" });
  // The name is not loopback to the browser, though it leads there.
  const args = [...CHROMIUM_ARGS, "--no-proxy-server", "--host-resolver-rules=MAP workstation.test 127.0.0.1"];
  const browser = await playwright.chromium.launch({ executablePath: findChromium(), args });
  try {
    const port = Number(new URL(server.url).port);
    const fingerprint = await fingerprintAt(port);
    expect(server.output).toContain(fingerprint);
    const page = await browser.newPage({ ignoreHTTPSErrors: true });
    await page.goto(server.setupUrl.replace("localhost", "workstation.test"));
    await signUp(page, "Owner");
    await button(page, "New project").click();
    await giveName(page, "Secure");
    await giveFiles(page, () => button(page, "Upload files").click(), CUBE);
    await page.getByRole("link", { name: "cube" }).click();
    await pickAt(await drawn(page));
    await expect(connection(page)).toHaveText("Saved");
    expect(await page.context().cookies()).toMatchObject([{ secure: true, httpOnly: true }]);

    await server.kill();
    const pem = join(server.data, "self-signed.pem");
    Object.assign(server.settings, { CURVIS_TLS: "auto", CURVIS_TLS_CERT: pem, CURVIS_TLS_KEY: pem });
    await server.start();
    expect(await fingerprintAt(port)).toBe(fingerprint);
    await palette(page).selectOption({ label: "Turbo" });
    await expect(connection(page)).toHaveText("Saved");
  } finally {
    await browser.close();
    await server.dispose();
  }
});

test("curvis view opens files where they are, with nothing to type, and leaves nothing behind", async ({
  open,
}, testInfo) => {
  const temporary = testInfo.outputPath("temporary");
  mkdirSync(temporary, { recursive: true });
  const files = Object.entries(CUBE).map(
    ([name, text]) => (writeFileSync(testInfo.outputPath(name), text), testInfo.outputPath(name)),
  );
  const viewing = await TestServer.start({ TMPDIR: temporary }, [CURVIS, "view", ...files, "--no-open"]);
  try {
    const page = await drawn(await open(null, viewing.url));
    await pickAt(page);
    await expect(pickCard(page)).toContainText("Quadrilateral");
    expect(readdirSync(temporary, { recursive: true }).filter((name) => name.endsWith(".mesh"))).toEqual([]);
  } finally {
    expect(await viewing.kill("SIGINT")).toBe(0);
    await viewing.dispose();
  }
  expect(readdirSync(temporary).filter((name) => name.startsWith("curvis"))).toEqual([]);
});
