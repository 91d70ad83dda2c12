"use client";
import Link from "next/link";
import { useParams } from "next/navigation";
import type { LinkPreview } from "../../../core/api/responses";
import { Gate, NameField } from "../../auth/Gate";
import { api, useApi } from "../../client/api";
import { enter, useSession } from "../../client/session";
import { ROLE_POWERS } from "../../sharing/RoleSelect";
import { Unloaded } from "../../shell/Problem";
import { Form } from "../../ui/Form";

export default function ShareLinkPage() {
  const { token } = useParams<{ token: string }>();
  const { data: link, error } = useApi<LinkPreview>(`/join/${token}`);
  const { data: session } = useSession();
  if (!link || !session) return <Unloaded error={error} />;

  async function join(values: object) {
    const { projectId, workspaceId } = await api<Record<string, string | null>>("POST", `/join/${token}`, values);
    await enter(workspaceId ? `/workspaces/${workspaceId}` : `/projects/${projectId}`);
  }

  return (
    <Gate title={`Join “${link.project}”`} lead={`This link lets you ${ROLE_POWERS[link.role]}.`}>
      <Form submit={session.user ? `Join as ${session.user.name}` : "Join"} onSubmit={join}>
        {!session.user && <NameField />}
      </Form>
      {!session.user && (
        <p className="muted">
          Have an account? <Link href={`/sign-in?next=/s/${token}`}>Sign in</Link>.
        </p>
      )}
    </Gate>
  );
}
