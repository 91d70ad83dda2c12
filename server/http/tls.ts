import { X509Certificate } from "node:crypto";
import { readFile } from "node:fs/promises";
import { hostname, networkInterfaces } from "node:os";
import { createSecureContext } from "node:tls";
import { InputError } from "../../core/input-error";
import type { Settings } from "../settings";
import { DataFolder } from "../storage/data-folder";

/** The longest life that Apple's systems accept. */
const LIFETIME_MS = 825 * 24 * 3600 * 1000;
const STORED = "self-signed.pem";

export interface Credentials {
  cert: string;
  key: string;
  /** Of a certificate that we made, for people to check the browser's warning against. */
  fingerprint?: string;
}

async function selfSigned({ data, publicUrl }: Settings): Promise<Credentials> {
  const folder = new DataFolder(data);
  await folder.create();
  let pem = await folder.read(STORED);
  if (!pem || Date.parse(new X509Certificate(pem).validTo) < Date.now()) {
    const { generate } = await import("selfsigned");
    const names = new Set(["localhost", hostname(), publicUrl ? new URL(publicUrl).hostname : "localhost"]);
    const addresses = Object.values(networkInterfaces()).flatMap((list) => list ?? []);
    const altNames = [
      ...[...names].map((value) => ({ type: 2 as const, value })),
      ...addresses.filter(({ family }) => family === "IPv4").map(({ address }) => ({ type: 7 as const, ip: address })),
    ];
    const made = await generate([{ name: "commonName", value: "Curvis" }], {
      keyType: "ec",
      algorithm: "sha256",
      notAfterDate: new Date(Date.now() + LIFETIME_MS),
      extensions: [
        { name: "extKeyUsage", serverAuth: true },
        { name: "subjectAltName", altNames },
      ],
    });
    pem = await folder.write(STORED, `${made.cert}\n${made.private}\n`);
  }
  return { cert: pem, key: pem, fingerprint: new X509Certificate(pem).fingerprint256 };
}

export async function credentialsFor(settings: Settings): Promise<Credentials | null> {
  if (!settings.tls) return null;
  if (settings.tls === "self-signed") return selfSigned(settings);
  try {
    const [cert, key] = await Promise.all([settings.tls.cert, settings.tls.key].map((path) => readFile(path, "utf8")));
    createSecureContext({ cert, key });
    return { cert, key };
  } catch (error) {
    throw new InputError(
      "CURVIS_TLS_CERT and CURVIS_TLS_KEY",
      null,
      `they cannot be used (${(error as Error).message})`,
    );
  }
}
