import { History } from "lucide-react";
import { useState } from "react";
import { ACTIONS, ACTIVITY_PAGE } from "../../core/api/activity";
import type { ActivityEntry } from "../../core/api/responses";
import { useApi } from "../client/api";
import { Panel } from "../shell/TopBar";
import { Avatar } from "../ui/Avatar";
import { Empty, Row, Rows, Waiting } from "../ui/parts";
import { Time } from "../ui/Time";

export function Activity({ projectId }: { projectId: string }) {
  const [before, setBefore] = useState<number | null>(null);
  const { data: entries } = useApi<ActivityEntry[]>(
    `/projects/${projectId}/activity${before ? `?before=${before}` : ""}`,
  );
  if (!entries) return <Waiting />;
  if (entries.length === 0 && !before) {
    return (
      <Empty icon={History} title="Nothing has happened yet">
        Uploads, threads and changes of access are listed here.
      </Empty>
    );
  }
  return (
    <Panel>
      {before && <button onClick={() => setBefore(null)}>Back to the newest</button>}
      <Rows label="Activity">
        {entries.map(({ id, actor, action, subject, createdAt }) => (
          <Row
            key={id}
            before={<Avatar person={actor} small />}
            main={
              <>
                <strong>{actor.name}</strong> {ACTIONS[action]} {subject}
              </>
            }
          >
            <small className="muted">
              <Time at={createdAt} />
            </small>
          </Row>
        ))}
      </Rows>
      {entries.length === ACTIVITY_PAGE && (
        <button onClick={() => setBefore(entries[entries.length - 1].id)}>Older</button>
      )}
    </Panel>
  );
}
