import { betterAuth } from "better-auth";
import { prismaAdapter } from "better-auth/adapters/prisma";
import { APIError } from "better-auth/api";
import { anonymous, genericOAuth } from "better-auth/plugins";
import { LIMITS } from "../../core/api/limits";
import type { Infrastructure } from "../infrastructure";
import type { IngestQueue } from "../jobs/ingest-queue";
import { createSampleProject } from "../projects/sample-project";
import { absorbGuest } from "./guests";
import { awaitingOwner, claimInvitation } from "./invitations";

export const SSO_PROVIDER = "oidc";
/** Carries an invitation to the moment that the account is made, also across a visit to the SSO provider. */
export const INVITATION_COOKIE = "curvis-invitation";

export type Auth = ReturnType<typeof createAuth>;
type Needs = Pick<Infrastructure, "settings" | "log" | "db"> & { secret: string; queue: IngestQueue };

/** Decides whether an account may be made, and whether it is an administrator's. */
async function admit({ db, settings }: Needs, token: string | null | undefined, bySso: boolean) {
  const invitation = token ? await claimInvitation(db, token) : null;
  if (invitation) return { admin: invitation.admin };
  const open = settings.signUp === "open" || (settings.signUp === "sso" && bySso);
  if (open && !(await awaitingOwner(db))) return { admin: false };
  throw new APIError("FORBIDDEN", {
    code: "invitation_needed",
    message: token ? "This invitation has been used, or has expired." : "You need an invitation to make an account.",
  });
}

/** Better Auth keeps accounts and sessions. Only our routes call it, and they check origins and rates. */
export function createAuth(needs: Needs, url: string) {
  const { settings, secret, log, db } = needs;
  const sso = settings.oidc && {
    providerId: SSO_PROVIDER,
    discoveryUrl: `${settings.oidc.issuer.replace(/\/$/, "")}/.well-known/openid-configuration`,
    clientId: settings.oidc.clientId,
    clientSecret: settings.oidc.clientSecret,
    scopes: ["openid", "email", "profile"],
    pkce: true,
    disableProviderLogout: true,
  };

  return betterAuth({
    baseURL: url,
    secret,
    database: prismaAdapter(db, { provider: "postgresql" }),
    telemetry: { enabled: false },
    rateLimit: { enabled: false },
    logger: { log: (level, message) => log[level === "error" ? "warn" : "debug"](message) },
    onAPIError: { errorURL: "/sign-in" },
    session: { expiresIn: 30 * 24 * 3600 },
    user: { additionalFields: { admin: { type: "boolean", defaultValue: false, input: false } } },
    emailAndPassword: {
      enabled: true,
      minPasswordLength: LIMITS.passwordLength.min,
      maxPasswordLength: LIMITS.passwordLength.max,
    },
    advanced: {
      // Cookies ignore ports, so two servers on one machine need different names.
      cookiePrefix: `curvis${new URL(url).port}`,
      useSecureCookies: url.startsWith("https:"),
    },
    plugins: [
      anonymous({
        disableDeleteAnonymousUser: true,
        onLinkAccount: ({ anonymousUser, newUser }) => absorbGuest(db, anonymousUser.user.id, newUser.user.id),
      }),
      genericOAuth({ config: sso ? [sso] : [] }),
    ],
    databaseHooks: {
      user: {
        create: {
          async before(user, context) {
            if (user.isAnonymous) return;
            const bySso = context?.path.startsWith("/callback") ?? false;
            const { admin } = await admit(needs, context?.getCookie(INVITATION_COOKIE), bySso);
            const name = (user.name?.trim() || user.email.split("@")[0]).slice(0, LIMITS.nameLength);
            return { data: { ...user, name, admin } };
          },
          async after(user) {
            const first = user.admin && (await db.user.count({ where: { admin: true } })) === 1;
            // Each node of a cluster printed a link of its own.
            if (first) await db.invitation.deleteMany();
            if (first && settings.samples) await createSampleProject(needs, user.id);
          },
        },
      },
    },
  });
}
