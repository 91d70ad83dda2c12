import { randomUUID } from "node:crypto";
import { setTimeout } from "node:timers/promises";
import { ANCHOR, CUBE, JPEG } from "./meshes";

export const PASSWORD = "correct horse battery";

export async function until(check) {
  for (const start = Date.now(); Date.now() - start < 60_000; await setTimeout(20)) {
    const result = await check();
    if (result) return result;
  }
  throw new Error(`never true: ${check}`);
}

/** One person's use of the HTTP API, with their cookies. */
export class Client {
  cookies = new Map<string, string>();
  self;

  constructor(
    public url: string,
    public token?: string,
  ) {}

  get headers(): Record<string, string> {
    if (this.token) return { authorization: `Bearer ${this.token}` };
    return { cookie: [...this.cookies].map(([name, value]) => `${name}=${value}`).join("; ") };
  }

  async fetch(method, path, body?, headers = {}) {
    const response = await fetch(`${this.url}/api${path}`, {
      method,
      redirect: "manual",
      headers: { ...this.headers, ...headers },
      body: body === undefined || body instanceof Uint8Array || typeof body === "string" ? body : JSON.stringify(body),
    });
    for (const cookie of response.headers.getSetCookie()) {
      const [, name, value] = /^([^=]+)=([^;]*)/.exec(cookie);
      this.cookies.set(name, value);
    }
    return response;
  }

  /** Throws "STATUS message" on a refusal. */
  async call(method, path, body?) {
    const response = await this.fetch(method, path, body);
    const text = await response.text();
    if (!response.ok) throw new Error(`${response.status} ${JSON.parse(text).error}`);
    return text ? JSON.parse(text) : undefined;
  }

  get = (path) => this.call("GET", path);
  post = (path, body?) => this.call("POST", path, body);
  patch = (path, body) => this.call("PATCH", path, body);
  delete = (path) => this.call("DELETE", path);

  async identified() {
    this.self = (await this.get("/session")).user;
    return this;
  }

  static async signUp(url, name, invitationLink?) {
    const client = new Client(url);
    const email = `${name.toLowerCase().replaceAll(" ", ".")}@example.test`;
    await client.post("/auth/sign-up", {
      name,
      email,
      password: PASSWORD,
      invitation: invitationLink?.split("/").at(-1),
    });
    return client.identified();
  }

  static owner = (server) => Client.signUp(server.url, "Owner", server.setupUrl);

  async invite(name) {
    return Client.signUp(this.url, name, (await this.post("/invitations", { label: name })).path);
  }

  async join(link, name?) {
    await this.post(`/join/${link.path.split("/").at(-1)}`, { name });
    return this.identified();
  }

  /** A new guest, let in by a new link. */
  async guest(projectId, role, name = role[0].toUpperCase() + role.slice(1)) {
    return new Client(this.url).join(await this.post(`/projects/${projectId}/links`, { role }), name);
  }

  sendBytes(address, bytes, offset = 0) {
    const headers = {
      "tus-resumable": "1.0.0",
      "upload-offset": String(offset),
      "content-type": "application/offset+octet-stream",
    };
    return this.fetch("PATCH", address.replace(/^\/api/, ""), Buffer.from(bytes), headers);
  }

  /** `path` is a project's datasets or a dataset's versions; `files` maps paths to contents. */
  async startUpload(path, files, extra = {}) {
    const listed = Object.entries(files).map(([path, content]) => ({ path, size: Buffer.byteLength(content) }));
    const plan = await this.post(path, { files: listed, ...extra });
    for (const [index, content] of Object.values(files).entries()) await this.sendBytes(plan.uploads[index], content);
    await this.post(`/versions/${plan.versionId}/ingest`);
    return plan;
  }

  ingested(versionId) {
    return until(async () => {
      const version = await this.get(`/versions/${versionId}`);
      return ["ready", "failed"].includes(version.status) && version;
    });
  }

  async upload(path, files, extra = {}) {
    const plan = await this.startUpload(path, files, extra);
    return { ...plan, version: await this.ingested(plan.versionId) };
  }

  /** A new project with one dataset that is ready. */
  async project(name = "Project", files = CUBE) {
    const { id: projectId } = await this.post("/projects", { name });
    const { datasetId, versionId, version } = await this.upload(`/projects/${projectId}/datasets`, files);
    if (version.error) throw new Error(version.error);
    const { workspaces } = await this.get(`/projects/${projectId}`);
    return { projectId, datasetId, versionId, workspaceId: workspaces[0].id };
  }

  thread({ workspaceId, versionId }, body, extra = {}) {
    return this.post(`/workspaces/${workspaceId}/threads`, {
      id: randomUUID(),
      versionId,
      anchor: ANCHOR,
      view: {},
      body,
      thumbnail: JPEG,
      ...extra,
    });
  }

  reply(threadId, body, id = randomUUID()) {
    return this.post(`/threads/${threadId}/comments`, { id, body });
  }
}
