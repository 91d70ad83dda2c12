import type { HttpContext } from "./context";

/** Passes on the cookies that a call to Better Auth has set, and gives that call's result. */
export function keepCookies<Result>(http: HttpContext, { headers, response }: { headers: Headers; response: Result }) {
  for (const cookie of headers.getSetCookie()) http.header("Set-Cookie", cookie, { append: true });
  return response;
}
