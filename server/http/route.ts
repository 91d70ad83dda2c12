import type { HttpBindings } from "@hono/node-server";
import type { Context } from "hono";
import type { z } from "zod";
import type { Role } from "../../core/api/roles";
import type { Identity } from "../auth/identity";
import type { Scope, ScopeKind } from "../auth/scope";
import type { Services } from "../services";

export type HttpContext = Context<{ Bindings: HttpBindings }>;

/** A least role in the project that holds the thing named by `:id`. */
export interface MemberAccess {
  role: Role;
  of: ScopeKind;
  /** The route is for a thing in the trash. All others act as if it were gone. */
  trashed?: true;
}

/** `person` includes guests. `browser` is an account that did not come with an API token. */
export type Access = "anyone" | "person" | "account" | "browser" | "admin" | MemberAccess;

type Granted<A extends Access> = A extends "anyone"
  ? { identity: Identity | null }
  : { identity: Identity; user: Identity["user"] } & (A extends MemberAccess ? Scope & { role: Role } : unknown);

export type Call<A extends Access, Body = unknown> = Services &
  Granted<A> & { http: HttpContext; id: string; body: Body; address: string };

export interface Route<A extends Access = Access, Body = unknown> {
  method: "GET" | "POST" | "PUT" | "PATCH" | "DELETE";
  /** Below /api. */
  path: string;
  access: A;
  body?: z.ZodType<Body>;
  /** Each request carries bulk data, so it does not count as a change. */
  bulk?: true;
  /** Gives a Response, a value to send as JSON, or nothing. */
  handle(call: Call<A, Body>): Promise<unknown>;
}

/** A route cannot be written without saying who may use it; api.ts checks that before `handle` runs. */
export function route<const A extends Access, Body = unknown>(
  address: `${Route["method"]} /${string}`,
  options: Pick<Route<A, Body>, "access" | "body" | "bulk">,
  handle: Route<A, Body>["handle"],
): Route {
  const [method, path] = address.split(" ");
  return { method, path, ...options, handle } as unknown as Route;
}
