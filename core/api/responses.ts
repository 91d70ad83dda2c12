import type { DatasetSummary } from "../dataset/manifest";
import type { View } from "../view/schema";
import type { Action } from "./activity";
import type { Anchor } from "./requests";
import type { Role } from "./roles";

/** ISO 8601, in UTC. */
type Time = string;

export interface Person {
  id: string;
  name: string;
  colour: string;
  guest: boolean;
}

export interface Self extends Person {
  email: string | null;
  admin: boolean;
  hasPassword: boolean;
}

export interface SessionInfo {
  user: Self | null;
  openSignUp: boolean;
  /** The name of the single sign-on provider, if there is one. */
  sso: string | null;
  /** True until the first account is made. */
  awaitingOwner: boolean;
}

export interface TokenInfo {
  id: string;
  name: string;
  createdAt: Time;
}

export interface InvitationInfo {
  id: string;
  label: string;
  admin: boolean;
  expiresAt: Time;
}

export interface ProjectSummary {
  id: string;
  name: string;
  role: Role;
  datasets: string[];
  thumbnail: string | null;
  updatedAt: Time;
  trashed: boolean;
}

export interface VersionInfo {
  id: string;
  number: number;
  status: "uploading" | "queued" | "ingesting" | "ready" | "failed";
  viewable: boolean;
  progress: { stage: string; fraction: number } | null;
  error: string | null;
  summary: DatasetSummary | null;
  fileCount: number;
  bytes: number;
  createdAt: Time;
}

export interface DatasetInfo {
  id: string;
  name: string;
  /** Newest first. */
  versions: VersionInfo[];
}

export interface WorkspaceSummary {
  id: string;
  name: string;
  datasetId: string;
  thumbnail: string | null;
}

export interface TrashItem {
  kind: "dataset" | "workspace";
  id: string;
  name: string;
  trashedAt: Time;
}

export interface ProjectInfo {
  id: string;
  name: string;
  role: Role;
  datasets: DatasetInfo[];
  workspaces: WorkspaceSummary[];
  trash: TrashItem[];
}

export interface UploadPlan {
  datasetId: string;
  versionId: string;
  /** A tus upload address for each file, in the order they were listed. */
  uploads: string[];
}

export interface Member extends Person {
  role: Role;
  /** Given to owners only. */
  email: string | null;
  byLink: boolean;
}

export interface LinkInfo {
  id: string;
  path: string;
  role: Role;
  expiresAt: Time | null;
  expired: boolean;
}

export interface LinkPreview {
  project: string;
  role: Role;
}

export interface ActivityEntry {
  id: number;
  actor: Person;
  action: Action;
  subject: string;
  createdAt: Time;
}

export interface SavedViewSummary {
  id: string;
  name: string;
}

export interface SavedViewInfo extends SavedViewSummary {
  workspaceId: string;
  versionId: string;
  view: View;
}

export interface WorkspaceInfo extends WorkspaceSummary {
  role: Role;
  project: { id: string; name: string };
  dataset: DatasetInfo;
  pinnedVersionId: string | null;
  /** The version that the shared view shows: the pinned one, or the newest that can be drawn. */
  versionId: string | null;
  savedViews: SavedViewSummary[];
}

export interface CommentInfo {
  id: string;
  author: Person;
  /** Markdown; null once deleted. */
  body: string | null;
  createdAt: Time;
  editedAt: Time | null;
}

export interface ThreadInfo {
  id: string;
  number: number;
  version: { id: string; number: number };
  author: Person;
  anchor: Anchor;
  view: View;
  thumbnail: string | null;
  resolved: boolean;
  createdAt: Time;
  comments: CommentInfo[];
}

export interface InboxItem {
  id: string;
  kind: "mention" | "reply";
  author: Person;
  project: string;
  threadId: string;
  threadNumber: number;
  excerpt: string;
  read: boolean;
  createdAt: Time;
}
