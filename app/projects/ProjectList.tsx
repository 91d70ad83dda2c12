import { FolderOpen, Plus, Search } from "lucide-react";
import { useRouter } from "next/navigation";
import { useState } from "react";
import type { ProjectSummary } from "../../core/api/responses";
import { api, useApi } from "../client/api";
import { countText, matchesQuery } from "../client/format";
import { useSelf } from "../client/session";
import { Page, Panel } from "../shell/TopBar";
import { Card, Cards } from "../ui/Card";
import { Badge, Empty, Rows, SearchBox, Waiting } from "../ui/parts";
import { ask } from "../ui/Prompts";
import { Time } from "../ui/Time";
import { TrashRow } from "./Trash";

export function ProjectList() {
  const self = useSelf();
  const router = useRouter();
  const { data: projects } = useApi<ProjectSummary[]>("/projects");
  const [query, setQuery] = useState("");
  const found = projects?.filter(({ name, datasets }) => matchesQuery(query, [name, ...datasets])) ?? [];
  const kept = found.filter((project) => !project.trashed);
  const trashed = found.filter((project) => project.trashed);

  const create = () =>
    ask({
      title: "New project",
      submit: "Create",
      name: "",
      act: async (name) => router.push(`/projects/${(await api<{ id: string }>("POST", "/projects", { name })).id}`),
    });

  const actions = (
    <>
      <SearchBox label="Search projects" value={query} onChange={setQuery} />
      {!self.guest && (
        <button className="primary" onClick={create}>
          <Plus /> New project
        </button>
      )}
    </>
  );

  return (
    <Page title="Projects" actions={actions}>
      {!projects ? (
        <Waiting />
      ) : kept.length > 0 ? (
        <Cards>
          {kept.map(({ id, name, role, datasets, thumbnail, updatedAt }) => (
            <Card key={id} title={name} href={`/projects/${id}`} thumbnail={thumbnail} aside={<Badge>{role}</Badge>}>
              <p className="muted">
                {countText(datasets.length, "dataset")} · <Time at={updatedAt} />
              </p>
            </Card>
          ))}
        </Cards>
      ) : query ? (
        <Empty icon={Search} title="Nothing found">
          No project or dataset has such a name.
        </Empty>
      ) : (
        <Empty icon={FolderOpen} title="No projects yet">
          {self.guest
            ? "Open a share link to enter one."
            : "Create a project, then drop a mesh and its solution on it."}
        </Empty>
      )}
      {trashed.length > 0 && (
        <Panel title="Trash">
          <Rows label="Deleted projects">
            {trashed.map(({ id, name, updatedAt }) => (
              <TrashRow key={id} item={{ kind: "project", id, name, trashedAt: updatedAt }} canPurge />
            ))}
          </Rows>
        </Panel>
      )}
    </Page>
  );
}
