import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { brotliDecompressSync } from "node:zlib";
import { extract } from "tar";
import { Client, PASSWORD } from "../server/support/client";
import { CUBE_MESH } from "../server/support/meshes";
import { TestServer } from "../server/support/server";
import { button } from "./actions";
import { expect, test } from "./fixtures";
import { comments, drawn, expectPalette, pickAt, pickCard, picture, pin } from "./stage-actions";

for (const name of readdirSync("tests/fixtures").filter((name) => /^data-.*\.tar\.br$/.test(name))) {
  test(`the data folder ${name} opens, draws and keeps its review`, async ({ open }, testInfo) => {
    const server = new TestServer();
    try {
      const file = testInfo.outputPath("data.tar");
      writeFileSync(file, brotliDecompressSync(readFileSync(`tests/fixtures/${name}`)));
      extract({ file, cwd: server.data, sync: true });
      await server.start();
      const owner = new Client(server.url);
      await owner.post("/auth/sign-in", { email: "owner@example.test", password: PASSWORD });
      const [{ id }] = await owner.get("/projects");
      const { workspaces, datasets } = await owner.get(`/projects/${id}`);
      expect(await (await owner.fetch("GET", `/versions/${datasets[0].versions[0].id}/originals`)).text()).toContain(
        CUBE_MESH,
      );

      const page = await drawn(await open(owner, `/workspaces/${workspaces[0].id}`));
      await expectPalette(page, "Inferno");
      expect(new Set(await picture(page)).size).toBeGreaterThan(50);
      await pickAt(page, -40, 40);
      await expect(pickCard(page)).toContainText("Quadrilateral");
      await button(page, "Clear the pick").click();
      await pin(page, 1).click();
      await expect(comments(page)).toContainText("Written long ago");
      await button(page, "Saved views").click();
      await expect(button(page, "Old view")).toBeVisible();
    } finally {
      await server.dispose();
    }
  });
}
