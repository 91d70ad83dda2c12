import { Command, CommanderError } from "commander";
import { InputError } from "../../core/input-error";
import { addArchiveCommands } from "./archives";
import { checkCommand } from "./check";
import { infoCommand } from "./info";
import { integrateCommand } from "./integrate";
import { probeCommand } from "./probe";
import { renderCommand } from "./render";
import { addResetPasswordCommand } from "./reset-password";
import { addServerCommands } from "./serve";
import { traceCommand } from "./trace";
import { addUploadCommand } from "./upload";
import { addViewCommand } from "./view";

const program = new Command("curvis")
  .description("Review high-order meshes and solutions, drawn exactly.")
  .showHelpAfterError("Run with --help for usage.")
  .exitOverride();

for (const command of [infoCommand, probeCommand, integrateCommand, traceCommand, checkCommand, renderCommand])
  program.addCommand(command.copyInheritedSettings(program));

for (const add of [addServerCommands, addResetPasswordCommand, addViewCommand, addUploadCommand, addArchiveCommands])
  add(program);

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : 2;
  else if (error instanceof InputError) {
    console.error(`curvis: ${error.message}`);
    process.exitCode = 1;
  } else throw error;
}
