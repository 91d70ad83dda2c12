import { setCookie } from "hono/cookie";
import * as requests from "../../core/api/requests";
import * as responses from "../../core/api/responses";
import { INVITATION_COOKIE, SSO_PROVIDER } from "../auth/auth";
import { personOf } from "../auth/identity";
import { awaitingOwner, findInvitation } from "../auth/invitations";
import { readResetToken } from "../auth/reset-token";
import type { HttpContext } from "../http/context";
import { keepCookies } from "../http/cookies";
import { Refusal } from "../http/refusal";
import { route } from "../http/route";

const passOn = (http: HttpContext) => ({ headers: http.req.raw.headers, returnHeaders: true as const });
const OWN_PATH = /^\/(?![/\\])[\w\-./?=&]*$/;

export const signInRoutes = [
  route(
    "GET /session",
    { summary: "Say who is signed in", returns: responses.session, access: "anyone" },
    async ({ db, auth, settings, http, identity }) => {
      if (identity?.kind === "session") keepCookies(http, await auth.api.getSession(passOn(http)));
      const user = identity?.user;
      return {
        user: user
          ? {
              ...personOf(user),
              email: user.isAnonymous ? null : user.email,
              admin: user.admin,
              hasPassword: (await db.account.count({ where: { userId: user.id, providerId: "credential" } })) > 0,
            }
          : null,
        openSignUp: settings.signUp === "open",
        sso: settings.oidc?.name ?? null,
        awaitingOwner: await awaitingOwner(db),
      };
    },
  ),

  route(
    "POST /auth/sign-in",
    { summary: "Sign in with a password", access: "anyone", body: requests.signIn },
    async (call) => {
      const { auth, hub, rateLimits, http, body, address, identity } = call;
      const signIn = () => auth.api.signInEmail({ body, ...passOn(http) });
      keepCookies(http, await rateLimits.checkingPassword(body.email, address, signIn));
      if (identity) await hub.recheck({ userId: identity.user.id });
    },
  ),

  route(
    "GET /auth/invitations/:id",
    { summary: "Check an invitation, by its token", returns: responses.invitationPreview, access: "anyone" },
    async ({ db, id }) => {
      const invitation = await findInvitation(db, id);
      if (!invitation) throw new Refusal(404, "This invitation has been used, or has expired.");
      return { admin: invitation.admin };
    },
  ),

  route("POST /auth/sign-up", { summary: "Make an account", access: "anyone", body: requests.signUp }, async (call) => {
    const { db, auth, hub, settings, rateLimits, http, address, identity } = call;
    const { invitation, ...body } = call.body;
    await rateLimits.newPeople.spend(address);
    // Checked again as the account is made. Here it keeps strangers from learning which addresses have one.
    if (settings.signUp !== "open" && !(invitation && (await findInvitation(db, invitation)))) {
      throw new Refusal(403, "You need an invitation that has not been used and has not expired.");
    }
    const headers = new Headers(http.req.raw.headers);
    if (invitation) {
      headers.set("cookie", `${INVITATION_COOKIE}=${encodeURIComponent(invitation)}; ${headers.get("cookie") ?? ""}`);
    }
    keepCookies(http, await auth.api.signUpEmail({ body, headers, returnHeaders: true }));
    if (identity) await hub.recheck({ userId: identity.user.id });
  }),

  route("POST /auth/sign-out", { summary: "Sign out", access: "person" }, async ({ auth, hub, http, user }) => {
    keepCookies(http, await auth.api.signOut(passOn(http)));
    await hub.recheck({ userId: user.id });
  }),

  route(
    "POST /auth/sso",
    { summary: "Start single sign-on", returns: responses.redirect, access: "anyone", body: requests.singleSignOn },
    async ({ auth, settings, http, body }) => {
      if (!settings.oidc) throw new Refusal(400, "This server has no single sign-on.");
      if (body.invitation) {
        setCookie(http, INVITATION_COOKIE, body.invitation, {
          path: "/api/auth",
          httpOnly: true,
          sameSite: "Lax",
          maxAge: 900,
        });
      }
      const request = { provider: SSO_PROVIDER, callbackURL: OWN_PATH.test(body.next) ? body.next : "/" };
      const started = await auth.api.signInSocial({ body: request, ...passOn(http) }).catch(() => {
        throw new Refusal(502, "The single sign-on provider cannot be reached.");
      });
      return { url: keepCookies(http, started).url };
    },
  ),

  route(`GET /auth/callback/${SSO_PROVIDER}`, { summary: "End single sign-on", access: "anyone" }, ({ auth, http }) =>
    auth.handler(http.req.raw),
  ),

  route(
    "POST /auth/reset-password",
    { summary: "Set a password by an operator's link", access: "anyone", body: requests.passwordReset },
    async (call) => {
      const { db, auth, hub, secret, http, body } = call;
      const claim = readResetToken(secret, body.token);
      const spent = new Refusal(403, "This link has been used, or has expired. Ask the server's operator for another.");
      if (!claim) throw spent;
      const user = await db.user.findFirst({ where: { email: claim.email, isAnonymous: false } });
      if (!user) throw new Refusal(404, `No account has the address ${claim.email}.`);

      const password = await (await auth.$context).password.hash(body.password);
      const key = { providerId: "credential", accountId: user.id };
      await db.$transaction(async (tx) => {
        const where = { providerId_accountId: key };
        const account = await tx.account.findUnique({ where });
        if (account && account.updatedAt >= claim.issuedAt) throw spent;
        const create = { ...key, id: crypto.randomUUID(), userId: user.id, password };
        await tx.account.upsert({ where, create, update: { password } });
        await tx.session.deleteMany({ where: { userId: user.id } });
      });
      await hub.recheck({ userId: user.id });
      keepCookies(
        http,
        await auth.api.signInEmail({ body: { email: user.email, password: body.password }, ...passOn(http) }),
      );
    },
  ),
];
