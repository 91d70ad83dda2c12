/** From least to most. Each may do all that those before it may. */
export const ROLES = ["viewer", "commenter", "editor", "owner"] as const;
export type Role = (typeof ROLES)[number];

export const LINK_ROLES = ["viewer", "commenter", "editor"] as const;

export const atLeast = (role: Role, needed: Role): boolean => ROLES.indexOf(role) >= ROLES.indexOf(needed);

export const highestRole = (grants: { role: Role }[]): Role | null =>
  ROLES.findLast((role) => grants.some((grant) => grant.role === role)) ?? null;
