import { Download } from "lucide-react";
import type { DatasetInfo } from "../../core/api/responses";
import { bytesText, countText } from "../client/format";
import { Dialog } from "../ui/Dialog";
import { Badge, Row, Rows } from "../ui/parts";
import { Time } from "../ui/Time";
import styles from "./datasets.module.css";
import { fieldsText, meshText } from "./summary-text";

export function VersionsDialog({ dataset, onClose }: { dataset: DatasetInfo; onClose(): void }) {
  return (
    <Dialog wide title={`Versions of “${dataset.name}”`} onClose={onClose}>
      <Rows label="Versions">
        {dataset.versions.map(({ id, number, status, summary, error, fileCount, bytes, createdAt }) => (
          <Row
            key={id}
            main={
              <>
                <strong>Version {number}</strong> <Badge>{summary?.format ?? status}</Badge>
              </>
            }
            detail={
              <>
                <p>{summary ? `${meshText(summary)} · ${fieldsText(summary)}` : error}</p>
                <p>
                  {countText(fileCount, "file")}, {bytesText(bytes)} · <Time at={createdAt} />
                </p>
                {summary?.warnings.map((warning, index) => (
                  <p key={index} className={styles.warning}>
                    {warning}
                  </p>
                ))}
              </>
            }
          >
            {status !== "uploading" && fileCount > 0 && (
              <a className="button" href={`/api/versions/${id}/originals`} download>
                <Download /> Originals
              </a>
            )}
          </Row>
        ))}
      </Rows>
    </Dialog>
  );
}
