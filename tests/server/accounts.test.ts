import { execFileSync } from "node:child_process";
import { OAuth2Server } from "oauth2-mock-server";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { LIMITS } from "../../core/api/limits";
import { Client, PASSWORD, until } from "./support/client";
import { cleanEnvironment, CURVIS, TestServer } from "./support/server";
import { rawSocket } from "./support/sockets";

let provider, server, owner, place;

beforeAll(async () => {
  provider = new OAuth2Server();
  await provider.issuer.keys.generate("RS256");
  await provider.start(0, "127.0.0.1");
  provider.issuer.url = `http://127.0.0.1:${provider.address().port}`;
  server = await TestServer.start({
    CURVIS_OIDC_ISSUER: provider.issuer.url,
    CURVIS_OIDC_CLIENT_ID: "curvis",
    CURVIS_OIDC_CLIENT_SECRET: "secret",
    CURVIS_PROXY: "on",
  });
  owner = await Client.owner(server);
  place = await owner.project();
});
afterAll(() => Promise.all([server.dispose(), provider.stop()]));

const signIn = (email, password = PASSWORD, client = new Client(server.url)) =>
  client.post("/auth/sign-in", { email, password }).then(() => client.identified());
const link = (details) => owner.post(`/projects/${place.projectId}/links`, details);
const members = () => `/projects/${place.projectId}/members`;
const closed = ({ socket }) => until(() => socket.disconnected);

async function member(name, role = "editor") {
  const client = await owner.invite(name);
  await owner.post(members(), { email: client.self.email, role });
  return client;
}

/** Walks the redirects as a browser would, and gives where they end. */
async function singleSignOn(client, name, options = {}) {
  const claims = { sub: name, name, email: `${name}@example.test`, email_verified: true };
  provider.service.removeAllListeners().on("beforeTokenSigning", ({ payload }) => Object.assign(payload, claims));
  const { url } = await client.post("/auth/sso", options);
  const callback = (await fetch(url, { redirect: "manual" })).headers.get("location");
  const response = await client.fetch("GET", callback.replace(`${server.url}/api`, ""));
  await client.identified();
  return response.headers.get("location");
}

describe("accounts", () => {
  test("the first link makes one administrator, once", async () => {
    expect(owner.self).toMatchObject({ name: "Owner", admin: true, guest: false });
    await expect(Client.signUp(server.url, "Second", server.setupUrl)).rejects.toThrow("403");
  });

  test("an invitation makes one account, even when two use it at once", async () => {
    const { path } = await owner.post("/invitations", { label: "One" });
    await expect(Client.signUp(server.url, "Owner", path)).rejects.toThrow("already exists");
    const results = await Promise.allSettled(["First", "Second"].map((name) => Client.signUp(server.url, name, path)));
    expect(results.map(({ status }) => status).sort()).toEqual(["fulfilled", "rejected"]);
    expect(results.find(({ value }) => value).value.self.admin).toBe(false);
  });

  test("a revoked invitation makes none", async () => {
    const { id, path } = await owner.post("/invitations", { label: "Revoked" });
    await owner.delete(`/invitations/${id}`);
    await expect(Client.signUp(server.url, "Revoked", path)).rejects.toThrow("403");
  });

  test("wrong passwords are limited, and right ones are not counted", async () => {
    const { email } = (await owner.invite("Forgetful")).self;
    await signIn(email);
    const guesses = Array.from({ length: LIMITS.failedSignInsPer5Minutes.accountAtAddress + 2 }, () =>
      new Client(server.url).fetch("POST", "/auth/sign-in", { email, password: "a wrong guess" }),
    );
    const refused = (await Promise.all(guesses)).filter(({ status }) => status !== 401);
    expect(refused.map(({ status }) => status)).toEqual([429, 429]);
    expect(Number(refused[0].headers.get("retry-after"))).toBeGreaterThan(0);
    await expect(signIn(email)).rejects.toThrow("429");
    await signIn(owner.self.email);
  });

  test("strangers' guesses do not shut an account's owner out", async () => {
    const { email } = (await owner.invite("Besieged")).self;
    // The address is only what the proxy's header says.
    const from = async (host, password) => {
      const headers = { "x-forwarded-for": `127.0.1.${host}` };
      return (await new Client(server.url).fetch("POST", "/auth/sign-in", { email, password }, headers)).status;
    };
    const { accountAtAddress, account } = LIMITS.failedSignInsPer5Minutes;
    const guess = (host) => Promise.all(Array.from({ length: accountAtAddress }, () => from(host, "a wrong guess")));
    await guess(1);
    expect([await from(1, PASSWORD), await from(200, PASSWORD)]).toEqual([429, 204]);

    for (let host = 2; host <= account / accountAtAddress; host++) expect(await guess(host)).not.toContain(429);
    expect([await from(201, PASSWORD), await from(200, PASSWORD)]).toEqual([429, 204]);
  });

  test("the operator's link resets a password once, while the server runs", async () => {
    const client = await member("Reset");
    const raw = await rawSocket(client, place);
    const output = execFileSync(
      process.execPath,
      [CURVIS, "reset-password", "Reset@example.test", "--data", server.data],
      { env: cleanEnvironment() },
    );
    const token = String(output).trim().split(`${server.url}/reset-password/`)[1];
    const reset = (token) =>
      new Client(server.url).post("/auth/reset-password", { token, password: "another password" });

    const forged = Buffer.from(JSON.stringify([owner.self.email, Date.now()])).toString("base64url");
    await expect(reset(`${forged}.${token.split(".")[1]}`)).rejects.toThrow("403");
    await reset(token);
    await closed(raw);
    await expect(client.get("/projects")).rejects.toThrow("401");
    await expect(signIn(client.self.email)).rejects.toThrow("401");
    await signIn(client.self.email, "another password");
    await expect(reset(token)).rejects.toThrow("403");
  });

  test("an API token acts as its owner until it is revoked", async () => {
    const { id, token } = await owner.post("/tokens", { name: "Cluster" });
    const script = new Client(server.url, token);
    expect((await script.get(`/projects/${place.projectId}`)).role).toBe("owner");
    expect(JSON.stringify(await owner.get("/tokens"))).not.toContain(token);
    await expect((await owner.invite("Other")).delete(`/tokens/${id}`)).rejects.toThrow("404");
    const raw = await rawSocket(script, place);
    await owner.delete(`/tokens/${id}`);
    await closed(raw);
    await expect(script.get("/projects")).rejects.toThrow("401");
  });

  test("single sign-on needs an invitation the first time only", async () => {
    const client = new Client(server.url);
    expect(await singleSignOn(client, "federated")).toContain("/sign-in?error=invitation_needed");
    expect(client.self).toBeNull();

    const invitation = (await owner.post("/invitations", { label: "Federated" })).path.split("/").at(-1);
    expect(await singleSignOn(client, "federated", { invitation, next: "/account" })).toBe("/account");
    expect(client.self).toMatchObject({ email: "federated@example.test", hasPassword: false });

    const later = new Client(server.url);
    expect(await singleSignOn(later, "federated", { next: "//example.test" })).toBe("/");
    expect(later.self.id).toBe(client.self.id);
  });

  test("single sign-on does not take over a password account", async () => {
    const client = new Client(server.url);
    expect(await singleSignOn(client, "owner")).toContain("error=account_not_linked");
    expect(client.self).toBeNull();
  });
});

describe("membership", () => {
  test("revoking a link ends its guests' sockets and access, and nobody else's", async () => {
    const shared = await link({ role: "commenter" });
    expect(shared.path).toMatch(/^\/s\/[0-9A-Za-z]{22}$/);
    const guest = await new Client(server.url).join(shared, "Colleague");
    expect(guest.self).toMatchObject({ name: "Colleague", guest: true, email: null });
    const [guests, owners] = [await rawSocket(guest, place), await rawSocket(await owner.join(shared), place)];

    await owner.delete(`/links/${shared.id}`);
    await closed(guests);
    expect(await owners.read()).toBeDefined();
    await expect(guest.get(`/projects/${place.projectId}`)).rejects.toThrow("404");
    await expect(guest.join(shared)).rejects.toThrow("404");
  });

  test("a link that expires does the same", async () => {
    await expect(link({ role: "viewer", expiresAt: "2001-01-01T00:00:00Z" })).rejects.toThrow("400");
    const shared = await link({ role: "viewer", expiresAt: new Date(Date.now() + 6000).toISOString() });
    const guest = await new Client(server.url).join(shared, "Colleague");
    await closed(await rawSocket(guest, place));
    expect(await guest.get("/projects")).toEqual([]);
    await expect(new Client(server.url).join(shared, "Late")).rejects.toThrow("404");
  });

  test("a change of role, removal and signing out reach open sockets", async () => {
    const client = await member("Demoted");
    const raw = await rawSocket(client, place);
    expect(await raw.edit((map) => map.set("step", 1))).toEqual({});
    await owner.patch(`${members()}/${client.self.id}`, { role: "viewer" });
    expect((await raw.edit((map) => map.set("step", 2))).error).toMatch("Only editors");
    await owner.delete(`${members()}/${client.self.id}`);
    await closed(raw);

    const second = await signIn(owner.self.email);
    const seconds = await rawSocket(second, place);
    await second.post("/auth/sign-out");
    await closed(seconds);
  });

  test("opening a link again does not undo a demotion", async () => {
    const shared = await link({ role: "editor" });
    const guest = await new Client(server.url).join(shared, "Colleague");
    await owner.patch(`${members()}/${guest.self.id}`, { role: "viewer" });
    await guest.join(shared);
    expect((await guest.get(`/projects/${place.projectId}`)).role).toBe("viewer");
    expect((await guest.get(members())).every(({ email }) => email === null)).toBe(true);
    await guest.delete(`${members()}/${guest.self.id}`);
    expect(await guest.get("/projects")).toEqual([]);
  });

  test("a project keeps an owner", async () => {
    await expect(owner.delete(`${members()}/${owner.self.id}`)).rejects.toThrow("409");
    await expect(owner.patch(`${members()}/${owner.self.id}`, { role: "editor" })).rejects.toThrow("409");
    expect((await owner.get(`/projects/${place.projectId}`)).role).toBe("owner");
  });

  test("a guest who signs in keeps their access and their comments", async () => {
    const { self } = await owner.invite("Returning");
    const guest = await owner.guest(place.projectId, "commenter");
    const { id } = await guest.thread(place, "Written as a guest");
    await signIn(self.email, PASSWORD, guest);
    expect((await guest.get(`/threads/${id}`)).comments[0].author).toMatchObject({ id: self.id, guest: false });
  });
});

test("an operator can open sign-up to single sign-on, or to all", async () => {
  const restart = async (policy) => {
    await server.kill("SIGTERM");
    server.settings.CURVIS_SIGN_UP = policy;
    await server.start();
  };
  await restart("sso");
  expect(await singleSignOn(new Client(server.url), "newcomer")).toBe("/");
  await expect(Client.signUp(server.url, "Walk In")).rejects.toThrow("403");
  await restart("open");
  expect((await Client.signUp(server.url, "Walk In")).self.admin).toBe(false);
});
