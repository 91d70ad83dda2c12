import { resolve } from "node:path";
import { z } from "zod";
import { InputError } from "../core/input-error";

const webAddress = z.url({ protocol: /^https?$/, error: "expected an http:// or https:// address" });
const toggle = (initial: "on" | "off") =>
  z
    .enum(["on", "off"])
    .default(initial)
    .transform((value) => value === "on");

const environmentSchema = z.object({
  PORT: z.coerce.number({ error: "expected a port number" }).int().min(0).max(65535).default(3000),
  CURVIS_HOST: z.string().default("127.0.0.1"),
  CURVIS_DATA: z.string().default("data"),
  CURVIS_URL: webAddress.refine((url) => URL.parse(url)?.pathname === "/", "expected no path").optional(),
  CURVIS_PROXY: toggle("off"),
  CURVIS_SIGN_UP: z.enum(["invitation", "sso", "open"]).default("invitation"),
  CURVIS_SAMPLES: toggle("on"),
  CURVIS_MAX_UPLOAD_GB: z.coerce.number({ error: "expected a number" }).positive().default(50),
  CURVIS_LOG: z.enum(["debug", "info", "warn", "error", "silent"]).default("warn"),
  CURVIS_OIDC_ISSUER: webAddress.optional(),
  CURVIS_OIDC_CLIENT_ID: z.string().optional(),
  CURVIS_OIDC_CLIENT_SECRET: z.string().optional(),
  CURVIS_OIDC_NAME: z.string().default("single sign-on"),
  DATABASE_URL: z.url({ protocol: /^postgres(ql)?$/, error: "expected a postgresql:// address" }).optional(),
});

export type Settings = ReturnType<typeof readSettings>;

export function readSettings(environment: Record<string, string | undefined>) {
  const given = Object.fromEntries(Object.entries(environment).filter(([, value]) => value));
  const { data: values, error } = environmentSchema.safeParse(given);
  if (error) throw new InputError(String(error.issues[0].path[0]), null, error.issues[0].message);

  const { CURVIS_OIDC_ISSUER: issuer, CURVIS_OIDC_CLIENT_ID: clientId } = values;
  if (!issuer !== !clientId) {
    throw new InputError("CURVIS_OIDC_ISSUER and CURVIS_OIDC_CLIENT_ID", null, "set both or neither");
  }
  return {
    port: values.PORT,
    host: values.CURVIS_HOST,
    data: resolve(values.CURVIS_DATA),
    publicUrl: values.CURVIS_URL ? new URL(values.CURVIS_URL).origin : null,
    behindProxy: values.CURVIS_PROXY,
    signUp: values.CURVIS_SIGN_UP,
    samples: values.CURVIS_SAMPLES,
    maxUploadBytes: Math.round(values.CURVIS_MAX_UPLOAD_GB * 1e9),
    logLevel: values.CURVIS_LOG,
    databaseUrl: values.DATABASE_URL ?? null,
    oidc:
      issuer && clientId
        ? { issuer, clientId, clientSecret: values.CURVIS_OIDC_CLIENT_SECRET, name: values.CURVIS_OIDC_NAME }
        : null,
  };
}
