import { createHmac, timingSafeEqual } from "node:crypto";

const LIFETIME_MS = 3600 * 1000;

const signature = (secret: string, claim: string) =>
  createHmac("sha256", secret).update(`password reset ${claim}`).digest("base64url");

/** Signed, not stored: the command that makes one cannot open the embedded database while the server has it. */
export function makeResetToken(secret: string, email: string): string {
  const claim = Buffer.from(JSON.stringify([email, Date.now()])).toString("base64url");
  return `${claim}.${signature(secret, claim)}`;
}

export function readResetToken(secret: string, token: string): { email: string; issuedAt: Date } | null {
  const [claim, given = ""] = token.split(".");
  const [expected, actual] = [signature(secret, claim), given].map((text) => Buffer.from(text));
  if (expected.length !== actual.length || !timingSafeEqual(expected, actual)) return null;
  const [email, issuedAt]: [string, number] = JSON.parse(Buffer.from(claim, "base64url").toString());
  return Date.now() - issuedAt < LIFETIME_MS ? { email, issuedAt: new Date(issuedAt) } : null;
}
