import { FilePlus, FolderUp, History, LayoutGrid, Pencil, Plus, Trash2, TriangleAlert, Upload } from "lucide-react";
import Link from "next/link";
import { useRouter } from "next/navigation";
import { useState } from "react";
import type { DatasetInfo, WorkspaceSummary } from "../../core/api/responses";
import { send } from "../client/api";
import { countText } from "../client/format";
import { Card } from "../ui/Card";
import { Menu, MenuItem, MenuSeparator } from "../ui/Menu";
import { Badge } from "../ui/parts";
import { attempt, toast } from "../ui/Toasts";
import { askNewWorkspace, askRename, chooseAndUpload } from "./actions";
import styles from "./datasets.module.css";
import { fieldsText, meshText } from "./summary-text";
import { VersionsDialog } from "./VersionsDialog";
import { VersionStatus } from "./VersionStatus";

interface Props {
  dataset: DatasetInfo;
  workspaces: WorkspaceSummary[];
  canEdit: boolean;
}

export function DatasetCard({ dataset, workspaces, canEdit }: Props) {
  const router = useRouter();
  const [showVersions, setShowVersions] = useState(false);
  const ready = dataset.versions.find(({ status }) => status === "ready");
  const viewable = dataset.versions.some((version) => version.viewable);
  const first = workspaces.at(0);
  const versionsPath = `/datasets/${dataset.id}/versions`;
  const warnings = ready?.summary?.warnings.length ?? 0;
  const newWorkspace = () => askNewWorkspace(dataset, router.push);
  const trash = () => attempt(send("DELETE", `/datasets/${dataset.id}`).then(() => toast("Moved to the trash")));

  const menu = (
    <Menu label={`Actions for ${dataset.name}`}>
      <MenuItem icon={History} onSelect={() => setShowVersions(true)}>
        Versions and originals
      </MenuItem>
      {canEdit && (
        <>
          <MenuSeparator />
          <MenuItem icon={Upload} onSelect={() => chooseAndUpload(versionsPath, "files")}>
            New version from files
          </MenuItem>
          <MenuItem icon={FolderUp} onSelect={() => chooseAndUpload(versionsPath, "folder")}>
            New version from a folder
          </MenuItem>
          {ready && (
            <MenuItem icon={FilePlus} onSelect={() => chooseAndUpload(versionsPath, "files", ready.id)}>
              Add solution files
            </MenuItem>
          )}
          <MenuSeparator />
          <MenuItem icon={Plus} onSelect={newWorkspace}>
            New workspace
          </MenuItem>
          <MenuItem icon={Pencil} onSelect={() => askRename("dataset", dataset)}>
            Rename
          </MenuItem>
          <MenuItem icon={Trash2} danger onSelect={trash}>
            Delete
          </MenuItem>
        </>
      )}
    </Menu>
  );

  return (
    <Card
      title={dataset.name}
      href={viewable && first ? `/workspaces/${first.id}` : null}
      thumbnail={first?.thumbnail ?? null}
      aside={
        <>
          {ready && ready.number > 1 && <Badge>v{ready.number}</Badge>}
          {menu}
        </>
      }
    >
      {ready?.summary && <p className="muted">{meshText(ready.summary)}</p>}
      {ready?.summary && <p className="muted">{fieldsText(ready.summary)}</p>}
      {warnings > 0 && (
        <button className={styles.warnings} onClick={() => setShowVersions(true)}>
          <TriangleAlert /> {countText(warnings, "warning")}
        </button>
      )}
      {dataset.versions.map((version) => (
        <VersionStatus key={version.id} version={version} canEdit={canEdit} />
      ))}
      {workspaces.some(({ name }, index) => index > 0 || name !== dataset.name) && (
        <ul className={styles.workspaces} aria-label="Workspaces">
          {workspaces.map(({ id, name }) => (
            <li key={id}>
              <Link href={`/workspaces/${id}`}>
                <LayoutGrid /> {name}
              </Link>
            </li>
          ))}
        </ul>
      )}
      {!first &&
        (canEdit ? (
          <button onClick={newWorkspace}>New workspace</button>
        ) : (
          <p className="muted">It has no workspace.</p>
        ))}
      {showVersions && <VersionsDialog dataset={dataset} onClose={() => setShowVersions(false)} />}
    </Card>
  );
}
