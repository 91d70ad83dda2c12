"use client";
import Link from "next/link";
import { useParams, useSearchParams } from "next/navigation";
import { useEffect } from "react";
import type { LinkPreview } from "../../../core/api/responses";
import { Gate, NameField } from "../../auth/Gate";
import { api, useApi } from "../../client/api";
import { enter, useSession } from "../../client/session";
import { ROLE_POWERS } from "../../sharing/RoleSelect";
import { Unloaded } from "../../shell/Problem";
import { Form } from "../../ui/Form";
import { attempt } from "../../ui/Toasts";

async function join(token: string, values: object) {
  const { projectId, workspaceId } = await api<Record<string, string | null>>("POST", `/join/${token}`, values);
  await enter(workspaceId ? `/workspaces/${workspaceId}` : `/projects/${projectId}`);
}

export default function ShareLinkPage() {
  const { token } = useParams<{ token: string }>();
  const { data: link, error } = useApi<LinkPreview>(`/join/${token}`);
  const { data: session } = useSession();
  // `curvis view` puts the name in the link, so that there is nothing to type.
  const givenName = useSearchParams().get("name");
  const unasked = Boolean(givenName && link && session && !session.user);
  useEffect(() => {
    if (unasked) attempt(join(token, { name: givenName }));
  }, [unasked, token, givenName]);
  if (!link || !session || unasked) return <Unloaded error={error} />;

  return (
    <Gate title={`Join “${link.project}”`} lead={`This link lets you ${ROLE_POWERS[link.role]}.`}>
      <Form submit={session.user ? `Join as ${session.user.name}` : "Join"} onSubmit={(values) => join(token, values)}>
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
