import { createContext, useContext } from "react";
import type { Self, SessionInfo } from "../../core/api/responses";
import { useApi } from "./api";

export const useSession = () => useApi<SessionInfo>("/session");

export const SelfContext = createContext<Self | null>(null);

/** The signed-in person, inside <SignedIn>. */
export function useSelf(): Self {
  const self = useContext(SelfContext);
  if (!self) throw new Error("useSelf needs <SignedIn> above it");
  return self;
}

/** Where to go after signing in: the page named by ?next=, if it is one of ours. */
export function nextPath(): string {
  const next = URL.parse(new URLSearchParams(location.search).get("next") ?? "/", location.origin);
  return next?.origin === location.origin && !next.pathname.startsWith("//") ? next.pathname + next.search : "/";
}

/** A full load, so that nothing fetched for one person is shown to the next. */
export function enter(path: string): Promise<never> {
  location.assign(path);
  return new Promise(() => undefined);
}
