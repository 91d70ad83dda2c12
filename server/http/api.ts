import type { HttpBindings } from "@hono/node-server";
import { isAPIError } from "better-auth/api";
import { Hono } from "hono";
import type { ContentfulStatusCode } from "hono/utils/http-status";
import { atLeast } from "../../core/api/roles";
import { identify, type Identity } from "../auth/identity";
import { membershipOf } from "../auth/membership";
import { findScope } from "../auth/scope";
import { ROUTES } from "../routes";
import type { Services } from "../services";
import type { Database } from "../storage/database";
import { DISK_FULL, isDiskFull } from "../storage/disk-full";
import { Prisma } from "../storage/generated/client";
import { clientAddress, fromOwnPage } from "./origin";
import { readBody } from "./read-body";
import { RecentGrants } from "./recent-grants";
import { notFound, Refusal } from "./refusal";
import type { Access, Call, HttpContext, Route } from "./route";

async function authorise(db: Database, access: Access, identity: Identity | null, id: string) {
  if (access === "anyone") return { identity };
  if (!identity) throw new Refusal(401, "Sign in first.");
  const { user } = identity;

  if (typeof access === "string") {
    if (access !== "person" && user.isAnonymous)
      throw new Refusal(403, "Guests cannot do this. Sign in with an account.");
    if (access === "admin" && !user.admin) throw new Refusal(403, "Only an administrator can do this.");
    if ((access === "browser" || access === "admin") && identity.kind === "token") {
      throw new Refusal(403, "An API token cannot do this. Sign in.");
    }
    return { identity, user };
  }

  const scope = await findScope(db, access.of, id, access.trashed ?? false);
  const membership = scope && (await membershipOf(db, scope.projectId, user.id));
  if (!membership) throw notFound();
  if (!atLeast(membership.role, access.role)) {
    throw new Refusal(403, `This needs the role ${access.role}, and yours is ${membership.role}.`);
  }
  return { identity, user, ...scope, role: membership.role };
}

type Grants = RecentGrants<Awaited<ReturnType<typeof authorise>>>;

async function answer(services: Services, grants: Grants, route: Route, http: HttpContext): Promise<Response> {
  const { settings, db, rateLimits } = services;
  const writes = route.method !== "GET";
  if (writes && !fromOwnPage(http.env.incoming, settings)) {
    throw new Refusal(403, "This request came from another site. Behind a proxy, set CURVIS_URL.");
  }
  if (http.req.url.includes("%00")) throw notFound();

  const id = http.req.param("id") ?? "";
  const address = clientAddress(http.env.incoming, settings);
  const { headers } = http.req.raw;
  const ask = async () => authorise(db, route.access, await identify(services, headers), id);
  const key = JSON.stringify([route.path, id, headers.get("authorization"), headers.get("cookie")]);
  const granted = await (route.bulk && !writes ? grants.check(key, ask) : ask());
  if (writes && !route.bulk) await rateLimits.writes.spend(granted.identity?.user.id ?? address);
  const body = route.body && (await readBody(http.req.raw, route.body));

  const result = await route.handle({ ...services, ...granted, http, id, body, address } as Call<Access>);
  if (result instanceof Response) {
    // Hono drops the body of an answer to HEAD unread, which would leave its file open.
    if (http.env.incoming.method === "HEAD") await result.body?.cancel();
    return result;
  }
  http.header("Cache-Control", "no-store");
  return result === undefined ? http.body(null, 204) : http.json(result);
}

function explain(error: Error): Refusal | null {
  if (error instanceof Refusal) return error;
  if (isDiskFull(error)) return new Refusal(507, DISK_FULL);
  if (isAPIError(error) && error.statusCode < 500) {
    return new Refusal(error.statusCode as ContentfulStatusCode, error.message);
  }
  // Someone else removed the row, or its parent, while this request ran.
  if (error instanceof Prisma.PrismaClientKnownRequestError && ["P2025", "P2003"].includes(error.code))
    return notFound();
  return null;
}

export function createApi(services: Services) {
  const { log, metrics } = services;
  const api = new Hono<{ Bindings: HttpBindings }>().basePath("/api");
  const grants: Grants = new RecentGrants();
  services.bus.listen(({ type }) => ["changed", "recheck", "missed"].includes(type) && grants.forget());
  for (const route of ROUTES) {
    // Logs and metrics get the pattern, never the path: some paths hold a secret.
    const name = `${route.method} ${route.path}`;
    api.on(route.method, route.path, async (http) => {
      const stopTimer = metrics.requests.startTimer({ route: name });
      const response = await answer(services, grants, route, http).catch((err: Error) => {
        const refusal = explain(err);
        if (refusal) return http.json({ error: refusal.message }, refusal.status, refusal.headers);
        log.error({ err, route: name }, "request failed");
        return http.json({ error: "The server failed. Its log has the cause." }, 500);
      });
      if (route.method !== "GET" && !route.bulk) grants.forget();
      const { status } = response;
      log.info({ route: name, status, ms: Math.round(1000 * stopTimer({ status })) }, "request");
      return response;
    });
  }
  api.notFound((http) => http.json({ error: "There is no such route." }, 404));
  return api;
}
