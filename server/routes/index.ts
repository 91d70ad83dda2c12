import { route, type Route } from "../http/route";
import { accountRoutes } from "./account";
import { commentRoutes } from "./comments";
import { datasetRoutes } from "./datasets";
import { inboxRoutes } from "./inbox";
import { linkRoutes } from "./links";
import { memberRoutes } from "./members";
import { projectRoutes } from "./projects";
import { savedViewRoutes } from "./saved-views";
import { signInRoutes } from "./sign-in";
import { threadRoutes } from "./threads";
import { trashRoutes } from "./trash";
import { versionRoutes } from "./versions";
import { workspaceRoutes } from "./workspaces";

const health = route("GET /health", { access: "anyone" }, async ({ db }) => {
  await db.$queryRaw`SELECT 1`;
  return { status: "ok" };
});

export const ROUTES: Route[] = [
  health,
  ...signInRoutes,
  ...accountRoutes,
  ...projectRoutes,
  ...memberRoutes,
  ...linkRoutes,
  ...datasetRoutes,
  ...versionRoutes,
  ...workspaceRoutes,
  ...savedViewRoutes,
  ...threadRoutes,
  ...commentRoutes,
  ...inboxRoutes,
  ...trashRoutes,
];
