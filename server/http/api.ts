import type { HttpBindings } from "@hono/node-server";
import { isAPIError } from "better-auth/api";
import { Hono } from "hono";
import type { ContentfulStatusCode } from "hono/utils/http-status";
import { LIMITS } from "../../core/api/limits";
import { atLeast } from "../../core/api/roles";
import { identify, type Identity } from "../auth/identity";
import { membershipOf } from "../auth/membership";
import { findScope } from "../auth/scope";
import { QueueFull } from "../concurrency/fair-queue";
import { TimeOut } from "../concurrency/time-out";
import { timeSlice } from "../concurrency/time-slices";
import { ROUTES } from "../routes";
import type { Services } from "../services";
import type { Database } from "../storage/database";
import { DISK_FULL, isDiskFull } from "../storage/disk-full";
import { Prisma } from "../storage/generated/client";
import type { HttpContext } from "./context";
import { departure } from "./departure";
import { jsonPieces } from "./json-pieces";
import { clientAddress, fromOwnPage } from "./origin";
import { parseBody, readText } from "./read-body";
import { RecentGrants } from "./recent-grants";
import { notFound, Refusal, tooMany } from "./refusal";
import type { Access, Call, Route } from "./route";
import { textResponse } from "./text-response";

/** The status that logs and metrics give a request whose client has left, as nginx does. */
const CLIENT_LEFT = 499;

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

async function respond(route: Route, call: Call<Access>): Promise<Response> {
  const { http } = call;
  const result = await route.handle(call);
  if (result === undefined) return http.body(null, 204, { "Cache-Control": "no-store" });
  let response = result as Response;
  if (!(result instanceof Response)) {
    // With the cookies that the route has set.
    const { headers } = http.body(null, 200, { "Cache-Control": "no-store", "Content-Type": "application/json" });
    response = await textResponse(jsonPieces(result), call, headers);
  }
  // Hono drops the body of an answer to HEAD unread, which would leave its file open.
  if (http.env.incoming.method === "HEAD") await response.body?.cancel();
  return response;
}

async function answer(services: Services, grants: Grants, route: Route, http: HttpContext, signal: AbortSignal) {
  const { settings, db, rateLimits, admission } = services;
  const { incoming } = http.env;
  const writes = route.method !== "GET";
  if (writes && !fromOwnPage(incoming, settings)) {
    throw new Refusal(403, "This request came from another site. Behind a proxy, set CURVIS_URL.");
  }
  if (http.req.url.includes("%00")) throw notFound();

  const id = http.req.param("id") ?? "";
  const address = clientAddress(incoming, settings);
  const asked = { ...services, http, id, address, signal, identity: null, sender: address, body: undefined };
  if (route.immediate) return respond(route, asked);

  const { headers } = http.req.raw;
  const check = async () => authorise(db, route.access, await identify(services, headers), id);
  const key = JSON.stringify([route.path, id, headers.get("authorization"), headers.get("cookie")]);
  // A shared check must not end with the request that began it.
  const granted = await (route.bulk && !writes
    ? grants.check(key, () => admission.check(address, incoming.headers, check))
    : admission.check(address, incoming.headers, check, signal));
  const call = { ...asked, ...granted, sender: granted.identity?.user.id ?? address };
  if (writes && !route.bulk) await rateLimits.writes.spend(call.sender);
  // Strangers get only short answers. Were their bodies to take places, a slow one would hold up its whole address.
  if (call.identity) await admission.enter(call.sender, signal);

  const text = route.body ? await readText(http.req.raw, LIMITS.bodyBytes[route.holds ?? "names"]) : "";
  const isLarge = text.length > LIMITS.bodyBytes.comment;
  const handle = async () => {
    const body = route.body && (await parseBody(text, route.body, () => isLarge && timeSlice(call.sender)));
    return respond(route, { ...call, body });
  };
  if (route.bulk) return handle();
  return isLarge ? admission.inTurnAlone(call.sender, handle, signal) : admission.inTurn(call.sender, handle, signal);
}

function explain(error: Error): Refusal | null {
  if (error instanceof Refusal) return error;
  if (error instanceof QueueFull) return tooMany("of your requests are waiting", 1);
  if (error instanceof TimeOut) return new Refusal(503, error.message);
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
      const signal = departure(http.env.incoming, http.env.outgoing);
      const response = await answer(services, grants, route, http, signal).catch((err: Error) => {
        if (signal.aborted) return new Response(null, { status: CLIENT_LEFT });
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
