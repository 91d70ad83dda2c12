import { useState } from "react";
import type { LinkInfo } from "../../core/api/responses";
import { LINK_ROLES, type Role } from "../../core/api/roles";
import { send, useApi } from "../client/api";
import { capitalised, countText } from "../client/format";
import { CopyField } from "../ui/Copy";
import { Form } from "../ui/Form";
import { Row, Rows } from "../ui/parts";
import { Time } from "../ui/Time";
import { attempt } from "../ui/Toasts";
import { ROLE_POWERS, RoleSelect } from "./RoleSelect";

const DAY_MS = 24 * 3600 * 1000;
const FIRST_ROLE = "editor";

export function Links({ projectId, workspaceId }: { projectId: string; workspaceId?: string }) {
  const path = `/projects/${projectId}/links`;
  const { data: links = [] } = useApi<LinkInfo[]>(path);
  const [role, setRole] = useState<Role>(FIRST_ROLE);

  async function create({ days }: Record<string, string>) {
    const expiresAt = days ? new Date(Date.now() + Number(days) * DAY_MS).toISOString() : null;
    await send("POST", path, { role, expiresAt, workspaceId });
  }

  return (
    <>
      <p className="muted">
        Anyone with the link can enter this project, with no account, and {ROLE_POWERS[role]}. Revoking it takes them
        out again.
      </p>
      <Form inline keeps submit="Create link" onSubmit={create}>
        <RoleSelect
          roles={LINK_ROLES}
          aria-label="The link’s role"
          defaultValue={FIRST_ROLE}
          onChange={(event) => setRole(event.target.value as Role)}
        />
        <select name="days" aria-label="Expiry">
          <option value="">Never expires</option>
          {[1, 7, 30].map((days) => (
            <option key={days} value={days}>
              Expires in {countText(days, "day")}
            </option>
          ))}
        </select>
      </Form>
      <Rows label="Links">
        {links.map((link) => (
          <Row
            key={link.id}
            main={<CopyField label={`${capitalised(link.role)} link`} text={location.origin + link.path} />}
            detail={
              <>
                {capitalised(link.role)} ·{" "}
                {link.expiresAt ? (
                  <>
                    {link.expired ? "expired" : "expires"} <Time at={link.expiresAt} />
                  </>
                ) : (
                  "never expires"
                )}
              </>
            }
          >
            <button
              className="quiet danger"
              style={{ alignSelf: "start" }}
              onClick={() => attempt(send("DELETE", `/links/${link.id}`))}
            >
              Revoke
            </button>
          </Row>
        ))}
      </Rows>
      {location.hostname === "localhost" && links.length > 0 && (
        <p className="muted">
          A link to localhost works only on this machine. For other machines, start the server with{" "}
          <code>--host 0.0.0.0</code>.
        </p>
      )}
      <h3>People</h3>
    </>
  );
}
