import type { DatasetInfo } from "../../core/api/responses";
import type { LayeredView } from "../../core/view/layers";
import { send } from "../client/api";
import { ask } from "../ui/Prompts";
import { attempt } from "../ui/Toasts";
import { chooseFiles } from "./choose-files";
import { upload } from "./transfers";

export function chooseAndUpload(path: string, kind: "files" | "folder", baseVersionId?: string): void {
  attempt(chooseFiles(kind).then((files) => (files.length > 0 ? upload(path, files, baseVersionId) : undefined)));
}

export function askRename(
  kind: "project" | "dataset" | "workspace" | "view",
  { id, name }: { id: string; name: string },
): void {
  ask({
    title: `Rename the ${kind}`,
    submit: "Rename",
    name,
    act: (name) => send("PATCH", `/${kind}s/${id}`, { name }),
  });
}

export function askNewWorkspace(dataset: DatasetInfo, open: (path: string) => void, view?: LayeredView): void {
  ask({
    title: "New workspace",
    text: `A room with a shared view of its own, on “${dataset.name}”.`,
    submit: "Create",
    name: "",
    async act(name) {
      const { id } = await send<{ id: string }>("POST", `/datasets/${dataset.id}/workspaces`, { name, view });
      open(`/workspaces/${id}`);
    },
  });
}
