import { useEffect, type ReactNode } from "react";
import { SelfContext, useSession } from "../client/session";
import { useLeaveWarning } from "../client/use-leave-warning";
import { useStorePart } from "../client/use-store";
import { transfers } from "../datasets/transfers";
import { outbox } from "../review/outbox";
import { Unloaded } from "./Problem";

/** Shows its children to someone who is signed in, and sends anyone else to sign in and back. */
export function SignedIn({ children }: { children: ReactNode }) {
  const { data, error } = useSession();
  const self = data?.user;
  const selfId = self?.id;
  useLeaveWarning(useStorePart(transfers, (all) => Object.keys(all).length > 0));

  useEffect(() => (selfId ? outbox.open(selfId) : undefined), [selfId]);
  useEffect(() => {
    if (self !== null) return;
    const here = location.pathname + location.search;
    location.replace(here === "/" ? "/sign-in" : `/sign-in?next=${encodeURIComponent(here)}`);
  }, [self]);

  if (!self) return <Unloaded error={error} />;
  return (
    <SelfContext key={self.id} value={self}>
      {children}
    </SelfContext>
  );
}
