import { Trash2 } from "lucide-react";
import type { ProjectInfo, TrashItem } from "../../core/api/responses";
import { send } from "../client/api";
import { capitalised } from "../client/format";
import { Panel } from "../shell/TopBar";
import { Empty, Row, Rows } from "../ui/parts";
import { ask } from "../ui/Prompts";
import { Time } from "../ui/Time";
import { attempt } from "../ui/Toasts";

const LOST = {
  project: "All its datasets, original files and threads are erased",
  dataset: "All its versions, original files and threads are erased",
  workspace: "Its view and saved views are erased",
};

interface RowProps {
  item: Omit<TrashItem, "kind"> & { kind: keyof typeof LOST };
  canPurge: boolean;
}

export function TrashRow({ item: { kind, id, name, trashedAt }, canPurge }: RowProps) {
  const path = `/${kind}s/${id}`;
  const purge = () =>
    ask({
      title: `Purge “${name}”?`,
      text: `${LOST[kind]}. This cannot be undone.`,
      submit: "Purge",
      act: () => send("POST", `${path}/purge`),
    });
  return (
    <Row
      main={name}
      detail={
        <>
          {capitalised(kind)} · deleted <Time at={trashedAt} />
        </>
      }
    >
      <button onClick={() => attempt(send("POST", `${path}/restore`))}>Restore</button>
      {canPurge && (
        <button className="quiet danger" onClick={purge}>
          Purge
        </button>
      )}
    </Row>
  );
}

export function Trash({ project }: { project: ProjectInfo }) {
  if (project.trash.length === 0) {
    return (
      <Empty icon={Trash2} title="The trash is empty">
        Deleted datasets and workspaces wait here until an owner purges them.
      </Empty>
    );
  }
  return (
    <Panel>
      <Rows label="Trash">
        {project.trash.map((item) => (
          <TrashRow key={item.id} item={item} canPurge={project.role === "owner"} />
        ))}
      </Rows>
    </Panel>
  );
}
