import { useState } from "react";
import type { InvitationInfo } from "../../core/api/responses";
import { send, useApi } from "../client/api";
import { Panel } from "../shell/TopBar";
import { CopyField } from "../ui/Copy";
import { Field, Form } from "../ui/Form";
import { Badge, Row, Rows } from "../ui/parts";
import { Time } from "../ui/Time";
import { attempt } from "../ui/Toasts";

export function Invitations() {
  const { data: invitations = [] } = useApi<InvitationInfo[]>("/invitations");
  const [made, setMade] = useState<{ id: string; path: string }>();
  const invite = async ({ label, kind }: Record<string, string>) =>
    setMade(await send("POST", "/invitations", { label, admin: kind === "admin" }));
  return (
    <Panel title="Invitations">
      <p className="muted">
        An invitation link makes one account, within a week, and is shown only once. To review a project, a share link
        is enough.
      </p>
      <Form inline submit="Create invitation" onSubmit={invite}>
        <Field label="Whom it is for" name="label" autoComplete="off" />
        <select name="kind" aria-label="Kind of account">
          <option value="member">Member</option>
          <option value="admin">Administrator</option>
        </select>
      </Form>
      <Rows label="Open invitations">
        {invitations.map(({ id, label, admin, expiresAt }) => (
          <Row
            key={id}
            main={
              <>
                {label} {admin && <Badge>administrator</Badge>}
              </>
            }
            detail={
              made?.id === id ? (
                <CopyField label="Invitation link" text={location.origin + made.path} />
              ) : (
                <>
                  Expires <Time at={expiresAt} />
                </>
              )
            }
          >
            <button className="quiet danger" onClick={() => attempt(send("DELETE", `/invitations/${id}`))}>
              Revoke
            </button>
          </Row>
        ))}
      </Rows>
    </Panel>
  );
}
