import { openApiDocument } from "../http/openapi";
import { route, type Route } from "../http/route";
import { accountRoutes } from "./account";
import { answerRoutes } from "./answers";
import { commentRoutes } from "./comments";
import { datasetRoutes } from "./datasets";
import { inboxRoutes } from "./inbox";
import { linkRoutes } from "./links";
import { memberRoutes } from "./members";
import { operationRoutes } from "./operations";
import { projectRoutes } from "./projects";
import { savedViewRoutes } from "./saved-views";
import { signInRoutes } from "./sign-in";
import { threadRoutes } from "./threads";
import { trashRoutes } from "./trash";
import { versionRoutes } from "./versions";
import { workspaceRoutes } from "./workspaces";

let described: string | undefined;
const openApi = route(
  "GET /openapi.json",
  { summary: "Get this document", access: "anyone", returns: "application/json" },
  async () =>
    new Response((described ??= JSON.stringify(openApiDocument(ROUTES))), {
      headers: { "Content-Type": "application/json" },
    }),
);

export const ROUTES: Route[] = [
  openApi,
  ...operationRoutes,
  ...signInRoutes,
  ...accountRoutes,
  ...projectRoutes,
  ...memberRoutes,
  ...linkRoutes,
  ...datasetRoutes,
  ...versionRoutes,
  ...answerRoutes,
  ...workspaceRoutes,
  ...savedViewRoutes,
  ...threadRoutes,
  ...commentRoutes,
  ...inboxRoutes,
  ...trashRoutes,
];
