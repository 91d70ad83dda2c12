/** What the activity list records, with the words that go between the person and the subject. */
export const ACTIONS = {
  "project.create": "created the project",
  "project.rename": "renamed the project to",
  "project.trash": "deleted the project",
  "project.restore": "restored the project",
  "member.join": "joined by a link as",
  "member.add": "added",
  "member.role": "changed the role of",
  "member.remove": "removed",
  "link.create": "made a share link for the role",
  "link.revoke": "revoked a share link for the role",
  "version.upload": "uploaded",
  "dataset.rename": "renamed a dataset to",
  "dataset.trash": "deleted the dataset",
  "dataset.restore": "restored the dataset",
  "dataset.purge": "purged the dataset",
  "workspace.create": "created the workspace",
  "workspace.rename": "renamed a workspace to",
  "workspace.trash": "deleted the workspace",
  "workspace.restore": "restored the workspace",
  "workspace.purge": "purged the workspace",
  "view.save": "saved the view",
  "thread.create": "started thread",
  "thread.reply": "replied to thread",
  "thread.resolve": "resolved thread",
  "thread.reopen": "reopened thread",
} as const;

export type Action = keyof typeof ACTIONS;

/** The entries in one answer. */
export const ACTIVITY_PAGE = 100;
