import { X } from "lucide-react";
import type { Member } from "../../core/api/responses";
import { LINK_ROLES, ROLES } from "../../core/api/roles";
import { api, send, useApi } from "../client/api";
import { capitalised } from "../client/format";
import { enter, useSelf } from "../client/session";
import { Avatar } from "../ui/Avatar";
import { Form } from "../ui/Form";
import { IconButton } from "../ui/IconButton";
import { Row, Rows } from "../ui/parts";
import { attempt } from "../ui/Toasts";
import { RoleSelect } from "./RoleSelect";

export const useMembers = (projectId: string) => useApi<Member[]>(`/projects/${projectId}/members`).data ?? [];

export function Members({ projectId, owns }: { projectId: string; owns: boolean }) {
  const self = useSelf();
  const members = useMembers(projectId);
  const path = `/projects/${projectId}/members`;
  const remove = (id: string) =>
    id === self.id ? api("DELETE", `${path}/${id}`).then(() => enter("/")) : send("DELETE", `${path}/${id}`);
  return (
    <>
      {owns && (
        <Form inline submit="Add" onSubmit={(values) => send("POST", path, values)}>
          <input
            name="email"
            type="email"
            required
            aria-label="E-mail of an account"
            placeholder="E-mail of an account"
          />
          <RoleSelect roles={ROLES} aria-label="Their role" defaultValue="editor" />
        </Form>
      )}
      <Rows label="People">
        {members.map((member) => (
          <Row
            key={member.id}
            before={<Avatar person={member} />}
            main={member.id === self.id ? `${member.name} (you)` : member.name}
            detail={[member.guest ? "Guest" : member.email, member.byLink && "came by a link"]
              .filter(Boolean)
              .join(" · ")}
          >
            {owns ? (
              <RoleSelect
                roles={member.guest ? LINK_ROLES : ROLES}
                aria-label={`Role of ${member.name}`}
                value={member.role}
                onChange={(event) => attempt(send("PATCH", `${path}/${member.id}`, { role: event.target.value }))}
              />
            ) : (
              <span className="muted">{capitalised(member.role)}</span>
            )}
            {(owns || member.id === self.id) && (
              <IconButton
                icon={X}
                label={member.id === self.id ? "Leave the project" : `Remove ${member.name}`}
                onClick={() => attempt(remove(member.id))}
              />
            )}
          </Row>
        ))}
      </Rows>
    </>
  );
}
