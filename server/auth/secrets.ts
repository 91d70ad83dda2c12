import { createHash, randomInt } from "node:crypto";

const ALPHABET = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";

/** Letters and digits only, so that no chat program cuts a link short. 22 of them hold 131 bits. */
export const newSecret = (length = 22): string =>
  Array.from({ length }, () => ALPHABET[randomInt(ALPHABET.length)]).join("");

export const hashOf = (secret: string): string => createHash("sha256").update(secret).digest("hex");
