import type { Queries } from "../storage/database";
import type { Prisma } from "../storage/generated/client";

/** Where a thing belongs. */
export interface Scope {
  projectId: string;
  /** Empty for a thing that belongs to no dataset. */
  datasetId: string;
}

const kept = { trashedAt: null };
const inTrash = { trashedAt: { not: null } };

async function ofDataset(db: Queries, where: Prisma.DatasetWhereInput): Promise<Scope | null> {
  const dataset = await db.dataset.findFirst({
    where: { ...kept, project: kept, ...where },
    select: { id: true, projectId: true },
  });
  return dataset && { projectId: dataset.projectId, datasetId: dataset.id };
}

async function ofProject(db: Queries, where: Prisma.ProjectWhereInput): Promise<Scope | null> {
  const project = await db.project.findFirst({ where: { ...kept, ...where }, select: { id: true } });
  return project && { projectId: project.id, datasetId: "" };
}

type Finder = (db: Queries, id: string, state: typeof kept | typeof inTrash) => Promise<Scope | null>;

const FINDERS = {
  project: (db, id, state) => ofProject(db, { id, ...state }),
  link: (db, id) => ofProject(db, { links: { some: { id } } }),
  dataset: (db, id, state) => ofDataset(db, { id, ...state }),
  version: (db, id) => ofDataset(db, { versions: { some: { id } } }),
  workspace: (db, id, state) => ofDataset(db, { workspaces: { some: { id, ...state } } }),
  view: (db, id) => ofDataset(db, { workspaces: { some: { ...kept, savedViews: { some: { id } } } } }),
  thread: (db, id) => ofDataset(db, { versions: { some: { threads: { some: { id } } } } }),
  comment: (db, id) => ofDataset(db, { versions: { some: { threads: { some: { comments: { some: { id } } } } } } }),
} satisfies Record<string, Finder>;

export type ScopeKind = keyof typeof FINDERS;

/** Null when the thing does not exist, or something that holds it is in the trash. */
export const findScope = (db: Queries, kind: ScopeKind, id: string, trashed = false): Promise<Scope | null> =>
  FINDERS[kind](db, id, trashed ? inTrash : kept);
