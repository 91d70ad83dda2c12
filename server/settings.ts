import { totalmem } from "node:os";
import { resolve } from "node:path";
import { z } from "zod";
import { InputError } from "../core/input-error";

const webAddress = z.url({ protocol: /^https?$/, error: "expected an http:// or https:// address" });
const toggle = (initial: "on" | "off") =>
  z
    .enum(["on", "off"])
    .default(initial)
    .transform((value) => value === "on");

const gigabytes = z.coerce.number({ error: "expected a number" }).positive();
const LOOPBACK = /^(localhost|127(\.\d+){3}|::1)$/;
const PAIRS = [
  ["CURVIS_OIDC_ISSUER", "CURVIS_OIDC_CLIENT_ID"],
  ["CURVIS_TLS_CERT", "CURVIS_TLS_KEY"],
] as const;

export const environmentSchema = z.object({
  PORT: z.coerce.number({ error: "expected a port number" }).int().min(0).max(65535).default(3000),
  CURVIS_HOST: z.string().default("127.0.0.1"),
  CURVIS_DATA: z.string().default("data"),
  CURVIS_URL: webAddress.refine((url) => URL.parse(url)?.pathname === "/", "expected no path").optional(),
  CURVIS_PROXY: toggle("off"),
  CURVIS_SIGN_UP: z.enum(["invitation", "sso", "open"]).default("invitation"),
  CURVIS_SAMPLES: toggle("on"),
  CURVIS_MAX_UPLOAD_GB: gigabytes.default(50),
  CURVIS_MAX_PROJECT_GB: gigabytes.default(1000),
  CURVIS_INGEST_MEMORY_GB: gigabytes.optional(),
  CURVIS_TLS: z.enum(["auto", "on", "off"]).default("auto"),
  CURVIS_TLS_CERT: z.string().optional(),
  CURVIS_TLS_KEY: z.string().optional(),
  CURVIS_METRICS_TOKEN: z.string().min(16, "expected at least 16 characters").optional(),
  REDIS_URL: z.url({ protocol: /^rediss?$/, error: "expected a redis:// address" }).optional(),
  CURVIS_LOG: z.enum(["debug", "info", "warn", "error", "silent"]).default("warn"),
  CURVIS_OIDC_ISSUER: webAddress.optional(),
  CURVIS_OIDC_CLIENT_ID: z.string().optional(),
  CURVIS_OIDC_CLIENT_SECRET: z.string().optional(),
  CURVIS_OIDC_NAME: z.string().default("single sign-on"),
  DATABASE_URL: z.url({ protocol: /^postgres(ql)?$/, error: "expected a postgresql:// address" }).optional(),
});

/** Browsers give WebGPU to other machines only over HTTPS, so it is on wherever they can reach us unaided. */
function tlsOf(values: z.output<typeof environmentSchema>) {
  const { CURVIS_TLS: mode, CURVIS_TLS_CERT: cert, CURVIS_TLS_KEY: key } = values;
  if (mode === "off") return null;
  if (cert && key) return { cert, key };
  return mode === "on" || !(LOOPBACK.test(values.CURVIS_HOST) || values.CURVIS_PROXY) ? ("self-signed" as const) : null;
}

export type Settings = ReturnType<typeof readSettings>;

export function readSettings(environment: Record<string, string | undefined>) {
  const given = Object.fromEntries(Object.entries(environment).filter(([, value]) => value));
  const { data: values, error } = environmentSchema.safeParse(given);
  if (error) throw new InputError(String(error.issues[0].path[0]), null, error.issues[0].message);

  const { CURVIS_OIDC_ISSUER: issuer, CURVIS_OIDC_CLIENT_ID: clientId } = values;
  for (const [first, second] of PAIRS) {
    if (!values[first] !== !values[second]) throw new InputError(`${first} and ${second}`, null, "set both or neither");
  }
  if (values.REDIS_URL && !values.DATABASE_URL)
    throw new InputError("REDIS_URL", null, "a cluster also needs DATABASE_URL");
  const memory = Math.min(totalmem(), process.constrainedMemory() || Infinity);
  return {
    port: values.PORT,
    host: values.CURVIS_HOST,
    data: resolve(values.CURVIS_DATA),
    publicUrl: values.CURVIS_URL ? new URL(values.CURVIS_URL).origin : null,
    behindProxy: values.CURVIS_PROXY,
    signUp: values.CURVIS_SIGN_UP,
    samples: values.CURVIS_SAMPLES,
    maxUploadBytes: Math.round(values.CURVIS_MAX_UPLOAD_GB * 1e9),
    maxProjectBytes: Math.round(values.CURVIS_MAX_PROJECT_GB * 1e9),
    ingestMemoryBytes: values.CURVIS_INGEST_MEMORY_GB ? values.CURVIS_INGEST_MEMORY_GB * 1e9 : 0.8 * memory,
    tls: tlsOf(values),
    metricsToken: values.CURVIS_METRICS_TOKEN ?? null,
    redisUrl: values.REDIS_URL ?? null,
    logLevel: values.CURVIS_LOG,
    databaseUrl: values.DATABASE_URL ?? null,
    oidc:
      issuer && clientId
        ? { issuer, clientId, clientSecret: values.CURVIS_OIDC_CLIENT_SECRET, name: values.CURVIS_OIDC_NAME }
        : null,
  };
}
