import { UsersRound } from "lucide-react";
import { useState } from "react";
import type { Role } from "../../core/api/roles";
import { Dialog } from "../ui/Dialog";
import { Links } from "./Links";
import { Members } from "./Members";

interface Props {
  project: { id: string; name: string };
  role: Role;
  /** Where new links land. */
  workspaceId?: string;
}

export function ShareButton({ project, role, workspaceId }: Props) {
  const [open, setOpen] = useState(false);
  const owns = role === "owner";
  return (
    <>
      <button className={owns && workspaceId ? "primary" : undefined} onClick={() => setOpen(true)}>
        <UsersRound /> {owns ? "Share" : "People"}
      </button>
      {open && (
        <Dialog wide title={`${owns ? "Share" : "People in"} “${project.name}”`} onClose={() => setOpen(false)}>
          {owns && <Links projectId={project.id} workspaceId={workspaceId} />}
          <Members projectId={project.id} owns={owns} />
        </Dialog>
      )}
    </>
  );
}
