import { mkdirSync } from "node:fs";
import { SAMPLES } from "../../server/samples";
import { TestServer } from "../server/support/server";
import { button, card, drop, giveName, joinAs, shareLink, signUp } from "./actions";
import { expect, test as base } from "./fixtures";
import {
  addLayer,
  chooseLayer,
  comment,
  comments,
  connection,
  drawn,
  expectPalette,
  expectSamePicture,
  orbit,
  palette,
  pickAt,
  pickCard,
  picture,
  pin,
  place,
} from "./stage-actions";

const test = base.extend<{ fresh: TestServer }>({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
  fresh: async ({}, use) => {
    const server = await TestServer.start({ CURVIS_SAMPLES: "on" });
    await use(server);
    await server.dispose();
  },
});

test("from a first start to a review that survives a kill", async ({ fresh: server, open }, testInfo) => {
  const owner = await open(null, server.setupUrl);

  await test.step("the owner finds the samples and makes a project", async () => {
    await signUp(owner, "Owner");
    await owner.getByRole("link", { name: "Samples" }).click();
    await expect(card(owner, "Sphere")).toContainText("80 elements · degree 3");
    await expect(card(owner, "Sphere")).toContainText("u (degree 6)");
    for (const { name } of SAMPLES)
      await expect(card(owner, name).locator("img")).toHaveJSProperty("naturalWidth", 640);
    await owner.getByRole("link", { name: "Projects", exact: true }).click();
    await button(owner, "New project").click();
    await giveName(owner, "Review");
    await expect(owner.getByText("Drop a mesh and its solution here")).toBeVisible();
  });

  await test.step("they drop a curved mesh and its solution, and see it", async () => {
    const folder = testInfo.outputPath("sphere");
    mkdirSync(folder, { recursive: true });
    await drop(owner, await SAMPLES[0].write(folder));
    await card(owner, "sphere").getByRole("link").click();
    await drawn(owner);
    await expect(owner.getByRole("figure", { name: "Colour bar" })).toBeVisible();
    expect(new Set(await picture(owner)).size).toBeGreaterThan(100);
  });

  const colleague = await drawn(await joinAs(await open(null, await shareLink(owner, "Editor")), "Colleague"));
  await expect(button(owner, "Follow Colleague")).toBeVisible();
  let shown = await expectSamePicture(owner, colleague);

  await test.step("camera, palette and plane, set by either, reach the other", async () => {
    await orbit(owner, 120, 30);
    shown = await expectSamePicture(owner, colleague, shown);

    await colleague.mouse.move(...(await place(colleague, 40, 20)));
    await colleague.mouse.wheel(0, -300);
    await colleague.mouse.move(0, 0);
    shown = await expectSamePicture(owner, colleague, shown);

    await palette(colleague).selectOption({ label: "Inferno" });
    await expectPalette(owner, "Inferno");
    shown = await expectSamePicture(owner, colleague, shown);

    await addLayer(owner, "Section");
    await chooseLayer(owner, "Surface");
    shown = await expectSamePicture(owner, colleague, shown);
  });

  await test.step("a pick shows the element, and a comment on it reaches the other as a pin", async () => {
    await pickAt(colleague, 15, 10);
    const element = await pickCard(colleague).getByRole("heading").innerText();
    expect(element).toMatch(/^Triangle \d+$/);
    await expect(pickCard(colleague)).toContainText(/Reference\s*\d+.*Vertices \(10\)/s);
    await expect(colleague.getByTestId("field-value").first()).toHaveText(/^u\s*-?\d+\.\d+/);
    await expect(button(owner, element)).toBeVisible();

    await comment(colleague, "Is this resolved?");
    await expect(pin(owner, 1)).toHaveAccessibleName("Thread 1 by Colleague");
    const [x, y] = await place(owner, 15, 10);
    const box = await pin(owner, 1).boundingBox();
    expect(Math.hypot(box.x - x, box.y + box.height - y)).toBeLessThan(3);
    await button(colleague, "Close the comments").click();
  });

  await test.step("the server is killed, and pages come back by themselves with everything", async () => {
    for (const page of [owner, colleague]) await expect(connection(page)).toHaveText("Saved");
    shown = await expectSamePicture(owner, colleague);
    await server.kill();
    for (const page of [owner, colleague]) await expect(connection(page)).toHaveText("Offline");

    // With both pages cut off, only the server can be the source of what a new one shows.
    await colleague.goto("about:blank");
    await owner.context().setOffline(true);
    await server.start();
    await colleague.goto(owner.url());
    await expectPalette(await drawn(colleague), "Inferno");
    await expectSamePicture(owner, colleague);

    await owner.context().setOffline(false);
    await expect(connection(owner)).toHaveText("Saved");
    await palette(owner).selectOption({ label: "Turbo" });
    await expectSamePicture(owner, colleague, shown);
    await pin(colleague, 1).click();
    await expect(comments(colleague)).toContainText("Is this resolved?");
  });
});
