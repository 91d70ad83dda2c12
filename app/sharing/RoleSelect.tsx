import type { ComponentProps } from "react";
import type { Role } from "../../core/api/roles";
import { capitalised } from "../client/format";

export const ROLE_POWERS: Record<Role, string> = {
  viewer: "look at everything, and follow others",
  commenter: "look at everything, and comment",
  editor: "move the shared view, comment and upload",
  owner: "do everything, and choose who else may",
};

export function RoleSelect({ roles, ...select }: { roles: readonly Role[] } & ComponentProps<"select">) {
  return (
    <select name="role" {...select}>
      {roles.map((role) => (
        <option key={role} value={role} title={`Can ${ROLE_POWERS[role]}`}>
          {capitalised(role)}
        </option>
      ))}
    </select>
  );
}
