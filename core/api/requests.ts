import { z } from "zod";
import { pickSchema, viewSchema } from "../view/schema";
import { LIMITS } from "./limits";
import { LINK_ROLES, ROLES } from "./roles";

const id = z.string().max(64);
const name = z
  .string()
  .trim()
  .min(1, "must not be empty")
  .max(LIMITS.nameLength, `must have at most ${LIMITS.nameLength} characters`)
  .regex(/^\P{Cc}*$/u, "must be one line of text");
const email = z.string().trim().toLowerCase().max(254).pipe(z.email("must be an e-mail address"));
const anyPassword = z.string().max(LIMITS.passwordLength.max);
const newPassword = anyPassword.min(
  LIMITS.passwordLength.min,
  `must have at least ${LIMITS.passwordLength.min} characters`,
);
const commentBody = z
  .string()
  .trim()
  .min(1, "must not be empty")
  .max(LIMITS.commentLength, `must have at most ${LIMITS.commentLength} characters`);
/** A JPEG in base64. */
const thumbnail = z
  .base64()
  .max(Math.ceil(LIMITS.thumbnailBytes / 3) * 4, "is too large")
  .startsWith("/9j/", "must be a JPEG");

export const named = z.strictObject({ name });

export const signIn = z.strictObject({ email, password: anyPassword });
export const signUp = z.strictObject({ name, email, password: newPassword, invitation: id.optional() });
export const singleSignOn = z.strictObject({
  next: z.string().max(512).default("/"),
  invitation: id.optional(),
});
export const passwordChange = z.strictObject({ current: anyPassword, password: newPassword });
export const passwordReset = z.strictObject({ token: z.string().max(1024), password: newPassword });
export const newInvitation = z.strictObject({ label: name, admin: z.boolean().default(false) });

export const newMember = z.strictObject({ email, role: z.enum(ROLES) });
export const roleChange = z.strictObject({ role: z.enum(ROLES) });
export const newLink = z.strictObject({
  role: z.enum(LINK_ROLES),
  expiresAt: z.iso.datetime({ offset: true }).nullable().default(null),
  workspaceId: id.nullable().default(null),
});
/** The name is that of a new guest. Someone who is signed in needs none. */
export const joinByLink = z.strictObject({ name: name.optional() });

const files = z
  .array(z.strictObject({ path: z.string().min(1).max(LIMITS.pathLength), size: z.int().min(0) }))
  .min(1, "must list at least one file")
  .max(LIMITS.filesPerVersion, `must list at most ${LIMITS.filesPerVersion} files`);
export const newDataset = z.strictObject({ name: name.optional(), files });
/** With `baseVersionId`, the new version also holds that version's originals. */
export const newVersion = z.strictObject({ files, baseVersionId: id.optional() });

export const newWorkspace = z.strictObject({ name, view: viewSchema.optional() });
export const workspaceChange = z.strictObject({ name: name.optional(), pinnedVersionId: id.nullable().optional() });
export const newThumbnail = z.strictObject({ thumbnail });
export const newSavedView = z.strictObject({ name, versionId: id, view: viewSchema });

/** Where a thread is, and what was read there. */
export const anchorSchema = z.strictObject({
  pick: pickSchema,
  field: z.string().max(256).nullable(),
  step: z.int().min(0),
  /** That of the step, if it has one. */
  time: z.number().optional(),
  /** One for each component, null where it is not finite; empty where the field is not defined. */
  value: z.array(z.number().nullable()).max(256),
});
export const newThread = z.strictObject({
  id: z.uuid(),
  versionId: id,
  anchor: anchorSchema,
  view: viewSchema,
  body: commentBody,
  thumbnail: thumbnail.optional(),
});
export const threadChange = z.strictObject({ resolved: z.boolean() });
export const newComment = z.strictObject({ id: z.uuid(), body: commentBody });
export const commentChange = z.strictObject({ body: commentBody });
/** Without a thread, the whole inbox. */
export const markRead = z.strictObject({ threadId: id.optional() });

export type Anchor = z.output<typeof anchorSchema>;
export type NewThread = z.output<typeof newThread>;
export type NewComment = z.output<typeof newComment>;
export type FileEntry = z.output<typeof files>[number];
