import { Bookmark, Link2, Pencil, Trash2 } from "lucide-react";
import { LIMITS } from "../../core/api/limits";
import type { SavedViewInfo, WorkspaceInfo } from "../../core/api/responses";
import { atLeast } from "../../core/api/roles";
import type { Viewer } from "../../viewer/types";
import { api, send } from "../client/api";
import { askRename } from "../datasets/actions";
import type { Viewpoint } from "../live/viewpoint";
import { copyLink } from "../ui/Copy";
import { Form } from "../ui/Form";
import { IconButton } from "../ui/IconButton";
import { Closes, Popover } from "../ui/Menu";
import { ask } from "../ui/Prompts";
import { attempt } from "../ui/Toasts";
import styles from "./Workspace.module.css";

export async function openSavedView(viewpoint: Viewpoint, id: string): Promise<void> {
  viewpoint.stepOut(await api<SavedViewInfo>("GET", `/views/${id}`));
}

export function SavedViews({
  workspace,
  viewpoint,
  viewer,
}: {
  workspace: WorkspaceInfo;
  viewpoint: Viewpoint;
  viewer: Viewer | null;
}) {
  const canEdit = atLeast(workspace.role, "editor");

  async function save({ name }: Record<string, string>) {
    const shown = viewpoint.shown.get();
    if (!shown) throw new Error("There is no view to save yet.");
    const view = { ...shown.view, camera: shown.view.camera ?? viewer?.camera };
    await send("POST", `/workspaces/${workspace.id}/views`, { name, versionId: shown.versionId, view });
  }
  const remove = (id: string, name: string) =>
    ask({
      title: `Delete “${name}”?`,
      text: "Links to this view will stop working.",
      submit: "Delete",
      act: () => send("DELETE", `/views/${id}`),
    });

  return (
    <Popover label="Saved views" trigger={<IconButton icon={Bookmark} label="Saved views" />}>
      <h2>Saved views</h2>
      {workspace.savedViews.length === 0 && (
        <p className="muted">
          {canEdit ? "Name what you see now, to come back to it or to link to it." : "No editor has saved one yet."}
        </p>
      )}
      {workspace.savedViews.map(({ id, name }) => (
        <div key={id} className={styles.savedView} role="group" aria-label={name}>
          <Closes>
            <button className="quiet" onClick={() => attempt(openSavedView(viewpoint, id))}>
              {name}
            </button>
          </Closes>
          <IconButton icon={Link2} label="Copy its link" onClick={() => copyLink(`/views/${id}`)} />
          {canEdit && <IconButton icon={Pencil} label="Rename" onClick={() => askRename("view", { id, name })} />}
          {canEdit && <IconButton icon={Trash2} label="Delete" onClick={() => remove(id, name)} />}
        </div>
      ))}
      {canEdit && (
        <Form inline submit="Save" onSubmit={save}>
          <input
            name="name"
            required
            aria-label="Name of the view"
            placeholder="Name of the view"
            maxLength={LIMITS.nameLength}
            autoComplete="off"
          />
        </Form>
      )}
    </Popover>
  );
}
