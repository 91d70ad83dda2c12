import { DISK_FULL, isDiskFull } from "../storage/disk-full";
import type { Prisma } from "../storage/generated/client";
import type { IngestMessage } from "./messages";

export type Change = Prisma.VersionUpdateManyMutationInput;

export const failed = (error: string): Change => ({
  status: "failed",
  viewable: false,
  error: error.replaceAll("\0", ""),
});

export function causeOf({ code, message }: { code?: string; message: string }): string {
  if (isDiskFull({ code, message })) return DISK_FULL;
  if (
    code === "ENOMEM" ||
    code === "ERR_WORKER_OUT_OF_MEMORY" ||
    /allocation failed|invalid typed array length/i.test(message)
  ) {
    return "Reading these files takes more memory than the server allows.";
  }
  return "Curvis failed while it read these files. The server's log has the cause.";
}

/** What a job's message means for its version's row. */
export function changeFor(message: IngestMessage): Change {
  switch (message.type) {
    case "files":
      return { files: message.files };
    case "progress":
      return { stage: message.stage, fraction: message.fraction };
    case "viewable":
      return { viewable: true };
    case "done":
      return { status: "ready", viewable: true, summary: { ...message.summary } };
    case "refused":
      return failed(message.message);
    case "crashed":
      return failed(causeOf(message));
  }
}
