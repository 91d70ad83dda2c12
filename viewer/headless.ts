// The page that `curvis render` drives: the same viewer as in the workspace, on a canvas that is never shown.
import { withLens, type RenderPage } from "../core/view/shot";
import { toPng } from "./capture";
import { httpSource } from "./http-source";
import { createViewer } from "./viewer";

const starting = createViewer(document.createElement("canvas"), { interactive: false, memoryBudget: 2 ** 32 });
let isOpen = false;

const send = (name: string, body: BodyInit) => fetch(name, { method: "PUT", body });

const page: RenderPage = {
  async render(shot, view) {
    const viewer = await starting;
    viewer.setView(view);
    if (!isOpen) await viewer.open(httpSource("dataset/"));
    isOpen = true;
    await viewer.idle();
    const fit = (from: typeof shot.eye, up: typeof shot.up, fov: number) => viewer.fitCamera({ from, up, fov });
    viewer.setView({ ...view, camera: withLens(shot, viewer.camera, view.camera ? null : fit) });
    viewer.setBackground(shot.background);
    const [width, height] = shot.size;
    const picture = await viewer.capture({
      width,
      height,
      colourBar: shot.colourBar,
      values: shot.values !== undefined,
    });
    if (shot.out !== undefined) await send("out", await toPng(picture, width, height));
    if (picture.values) await send("values", new Blob([picture.values]));
    return picture.inexact;
  },
};

Object.assign(globalThis, { curvis: page });
