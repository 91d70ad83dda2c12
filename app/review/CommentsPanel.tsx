import { Download, MessageSquare, X } from "lucide-react";
import type { Person, WorkspaceInfo } from "../../core/api/responses";
import { atLeast } from "../../core/api/roles";
import { useMembers } from "../sharing/Members";
import { IconButton } from "../ui/IconButton";
import { Menu } from "../ui/Menu";
import { Empty, SearchBox } from "../ui/parts";
import { AnchorFacts } from "./AnchorFacts";
import { UnsentComment } from "./Comment";
import { Composer } from "./Composer";
import { ExportItems } from "./ExportItems";
import styles from "./review.module.css";
import { FILTERS, type ThreadFilter } from "./thread-filter";
import { ThreadDetail } from "./ThreadDetail";
import { ThreadList } from "./ThreadList";
import type { Review } from "./use-review";

interface Props {
  workspace: WorkspaceInfo;
  review: Review;
}

function Overview({ workspace, review, people }: Props & { people: Person[] }) {
  const { threads, listed, draft, filter, setFilter } = review;
  // A refused reply may have lost its thread, so it is shown here too.
  const unsent = review.unsent.filter(
    (letter) => letter.refusal || (letter.kind === "thread" && letter.workspaceId === workspace.id),
  );
  return (
    <>
      <header className={styles.head}>
        <h2>Comments</h2>
        <Menu label="Export" face={<Download />}>
          <ExportItems projectId={workspace.project.id} datasetId={workspace.datasetId} />
        </Menu>
        <IconButton icon={X} label="Close the comments" onClick={() => review.setPanelOpen(false)} />
      </header>
      <div className={styles.body}>
        {draft && (
          <section className={styles.draft} aria-label="New thread">
            <AnchorFacts anchor={draft.anchor} />
            <Composer
              label="Comment"
              submit="Post"
              people={people}
              onSubmit={review.finish}
              onCancel={review.abandon}
            />
          </section>
        )}
        {unsent.map((letter) => (
          <UnsentComment key={letter.content.id} letter={letter} people={people} />
        ))}
        {threads.length > 0 && (
          <div className={styles.filters}>
            <SearchBox
              label="Search threads"
              value={filter.query}
              onChange={(query) => setFilter({ ...filter, query })}
            />
            <select
              aria-label="Which threads"
              value={filter.kind}
              onChange={(event) => setFilter({ ...filter, kind: event.target.value as ThreadFilter["kind"] })}
            >
              {Object.entries(FILTERS).map(([kind, label]) => (
                <option key={kind} value={kind}>
                  {label}
                </option>
              ))}
            </select>
          </div>
        )}
        {listed.length > 0 && <ThreadList threads={listed} versionId={review.versionId} onOpen={review.open} />}
        {listed.length === 0 && threads.length > 0 && <p className="muted">No thread matches.</p>}
        {threads.length + unsent.length === 0 && !draft && (
          <Empty icon={MessageSquare} title="No comments yet">
            <p>
              {atLeast(workspace.role, "commenter") ? (
                <>
                  Click an element, then choose Comment or press <kbd>C</kbd>.
                </>
              ) : (
                "As a viewer you can read them, but not write."
              )}
            </p>
          </Empty>
        )}
      </div>
    </>
  );
}

export function CommentsPanel({ workspace, review }: Props) {
  const people = useMembers(workspace.project.id);
  const { opened } = review;
  // Hidden, not removed, so that a half-written comment is kept.
  return (
    <aside className={styles.panel} aria-label="Comments" hidden={!review.panelOpen}>
      <div className={styles.sheet} hidden={Boolean(opened)}>
        <Overview workspace={workspace} review={review} people={people} />
      </div>
      {opened && (
        <div className={styles.sheet} key={opened.id}>
          <ThreadDetail
            thread={opened}
            unsent={review.unsent.filter((letter) => letter.kind === "reply" && letter.threadId === opened.id)}
            people={people}
            role={workspace.role}
            versionId={workspace.versionId}
            onShow={(versionId) => review.open(opened, versionId)}
            onBack={review.close}
          />
        </div>
      )}
    </aside>
  );
}
