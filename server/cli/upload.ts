import { Option, type Command } from "commander";
import { FILES_HELP } from "./input";

export function addUploadCommand(program: Command): void {
  program
    .command("upload")
    .description("send a run to a server, and print its link")
    .argument("<file...>", FILES_HELP)
    .addOption(new Option("--server <url>", "the server's address").env("CURVIS_SERVER").makeOptionMandatory())
    .requiredOption("--project <name>", "the project's name or id; it is created if you have none such")
    .option("--dataset <name>", "the dataset, which gains a version if it exists (default: named after the files)")
    .addOption(new Option("--token <token>", "an API token").env("CURVIS_TOKEN").makeOptionMandatory())
    .action(async (files, flags) => console.log(await (await import("./upload-client")).upload(files, flags)));
}
