import type { z } from "zod";
import type { LIMITS } from "../../core/api/limits";
import type { Role } from "../../core/api/roles";
import type { Identity } from "../auth/identity";
import type { Scope, ScopeKind } from "../auth/scope";
import type { Services } from "../services";
import type { HttpContext } from "./context";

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
  Granted<A> & {
    http: HttpContext;
    id: string;
    body: Body;
    address: string;
    /** Whose turns the request takes: the person's id, or a stranger's address. */
    sender: string;
    /** Aborts once the client has its answer, or has left. */
    signal: AbortSignal;
  };

/** The schema of a JSON answer, or the media type of another. */
type Returns = z.ZodType | string | undefined;

/** A list may be read while it is sent. */
type Json<Value> = Value | (Value extends (infer Item)[] ? AsyncIterable<Item> : never);

export interface Route<A extends Access = Access, Body = unknown, R extends Returns = Returns> {
  method: "GET" | "POST" | "PUT" | "PATCH" | "DELETE";
  /** Below /api. */
  path: string;
  summary: string;
  access: A;
  body?: z.ZodType<Body>;
  /** The largest thing that its body can hold, which sets the body's limit. By default, a few names. */
  holds?: keyof typeof LIMITS.bodyBytes;
  /** What each query parameter means. */
  query?: Record<string, string>;
  returns?: R;
  /** Each request carries bulk data, so it counts neither as a change nor as a turn, and reads share their check. */
  bulk?: true;
  /** It is answered at once, with no look at who asks. */
  immediate?: true;
  /** Gives a value to send as JSON, a Response, or nothing. */
  handle(call: Call<A, Body>): Promise<R extends z.ZodType ? Json<z.output<R>> : R extends string ? Response : unknown>;
}

/** A route cannot be written without saying who may use it; api.ts checks that before `handle` runs. */
export function route<const A extends Access, Body = unknown, R extends Returns = undefined>(
  address: `${Route["method"]} /${string}`,
  options: Omit<Route<A, Body, R>, "method" | "path" | "handle">,
  handle: NoInfer<Route<A, Body, R>["handle"]>,
): Route {
  const [method, path] = address.split(" ");
  return { method, path, ...options, handle } as unknown as Route;
}
