import { useParams, useRouter } from "next/navigation";
import { useEffect } from "react";
import { useApi } from "../client/api";
import { Problem, Unloaded } from "../shell/Problem";
import { SignedIn } from "../shell/SignedIn";

function Lookup({ kind }: { kind: string }) {
  const { id } = useParams<{ id: string }>();
  const router = useRouter();
  const { data, error } = useApi<{ workspaceId: string | null }>(`/${kind}s/${id}`);
  const workspaceId = data?.workspaceId;
  useEffect(() => {
    if (workspaceId) router.replace(`/workspaces/${workspaceId}?${kind}=${id}`);
  }, [router, workspaceId, kind, id]);
  if (workspaceId === null)
    return <Problem title="Its dataset has no workspace">Restore or create one on the project’s page.</Problem>;
  return <Unloaded error={error} />;
}

/** The lasting link of a thread or a saved view: it leads to the workspace that can show it. */
export function Forward({ kind }: { kind: "thread" | "view" }) {
  return (
    <SignedIn>
      <Lookup kind={kind} />
    </SignedIn>
  );
}
