import type { Command } from "commander";
import { InputError } from "../../core/input-error";
import { makeResetToken } from "../auth/reset-token";
import { DATA_FLAG, settingsFrom, type ServerFlags } from "./running";

async function resetPassword(email: string, flags: ServerFlags): Promise<void> {
  const { DataFolder } = await import("../storage/data-folder");
  const folder = new DataFolder(settingsFrom(flags).data);
  const [secret, url] = await Promise.all([folder.secret(), folder.read("address")]);
  if (!secret || !url) throw new InputError(folder.path, null, "no Curvis server has run here. Give --data.");
  const token = makeResetToken(secret, email.trim().toLowerCase());
  console.log(`This link sets a new password for ${email}. It works once, within an hour:`);
  console.log(`  ${url}/reset-password/${token}`);
}

export function addResetPasswordCommand(program: Command): void {
  program
    .command("reset-password")
    .description("print a one-time link that sets an account's password")
    .argument("<email>", "the account's e-mail address")
    .option(...DATA_FLAG)
    .action(resetPassword);
}
