export const DISK_FULL = "The server's disk is full.";

/** Whether a write failed for lack of space or quota. PostgreSQL's code for that is 53100. */
export function isDiskFull(error: object): boolean {
  const { code, message = "" } = error as { code?: string; message?: string };
  return code === "ENOSPC" || code === "EDQUOT" || /\b53100\b|No space left on device/.test(message);
}
