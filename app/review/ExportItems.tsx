import { Braces, FileText, Table } from "lucide-react";
import { MenuItem } from "../ui/Menu";

export function ExportItems({ projectId, datasetId }: { projectId: string; datasetId?: string }) {
  const path = (format: string) =>
    `/api/projects/${projectId}/review?format=${format}${datasetId ? `&dataset=${datasetId}` : ""}`;
  return (
    <>
      <MenuItem icon={FileText} download={path("html")}>
        Review report (HTML)
      </MenuItem>
      <MenuItem icon={Table} download={path("csv")}>
        Threads as CSV
      </MenuItem>
      <MenuItem icon={Braces} download={path("json")}>
        Threads as JSON
      </MenuItem>
    </>
  );
}
