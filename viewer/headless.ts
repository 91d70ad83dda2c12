// The page that `curvis render` drives: the same viewer as in the workspace, on a canvas that is never shown.
import { IS_COARSE, LACKS_SHEETS, inexactNotice } from "../core/inexact";
import type { LayeredView } from "../core/view/layers";
import { otherPane } from "../core/view/panes";
import { withLens, type RenderPage } from "../core/view/shot";
import { toPng } from "./export/capture";
import { capturePanes, type Pane } from "./export/panes";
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
    const framed = { ...view, camera: withLens(shot, viewer.camera, view.camera ? null : fit) };
    const paneOf = (own: LayeredView): Pane => ({
      capture(options) {
        viewer.setView(own);
        return viewer.capture(options);
      },
    });
    const {
      size: [width, height],
      colourBar,
      triad,
      probes,
      integrals,
      time,
      title,
      background,
    } = shot;
    const picture = await capturePanes((view.comparison ? [framed, otherPane(framed)] : [framed]).map(paneOf), {
      ...{ width, height, colourBar, triad, probes, integrals, time, title, background },
      values: shot.values !== undefined,
      antialias: shot.out !== undefined,
    });
    if (shot.out !== undefined) await send("out", await toPng(picture, width, height));
    if (picture.values) await send("values", new Blob([picture.values]));
    return [
      inexactNotice(picture.inexact),
      picture.lacksSheets && LACKS_SHEETS,
      viewer.status.isCoarse && IS_COARSE,
    ].filter((text) => typeof text === "string");
  },
};

Object.assign(globalThis, { curvis: page });
