import type { Command } from "commander";
import { FILES_HELP } from "./input";

export function addViewCommand(program: Command): void {
  program
    .command("view")
    .description("open local files in the browser")
    .argument("<file...>", FILES_HELP)
    .option("--port <number>", "the port (default: the first free one from 4870)")
    .option("--no-open", "only print the address")
    .action(async (files, flags) => (await import("./view-session")).view(files, flags));
}
