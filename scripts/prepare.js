// Does whatever set-up is still due. It may use nothing from node_modules, since it installs that.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("..", import.meta.url));
const at = (...parts) => join(ROOT, ...parts);

/** Runs a program in the package's folder, and ends this one if it fails. */
export function run(command, args, options = {}) {
  const env = { ...process.env, NEXT_TELEMETRY_DISABLED: "1", CHECKPOINT_DISABLE: "1", ...options.env };
  const { status, error } = spawnSync(command, args, { cwd: ROOT, stdio: "inherit", ...options, env });
  if (error) console.error(error.message);
  if (status !== 0) process.exit(status ?? 1);
}

export const runNode = (script, args = [], options) => run(process.execPath, [at(script), ...args], options);

function install() {
  const packagesIn = (lock) => (existsSync(at(lock)) ? JSON.parse(readFileSync(at(lock), "utf8")).packages : {});
  const installed = packagesIn("node_modules/.package-lock.json");
  const present = ([path, { version, optional, devOptional }]) =>
    path === "" || installed[path]?.version === version || (!installed[path] && (optional || devOptional));
  if (Object.entries(packagesIn("package-lock.json")).every(present)) return;
  console.log("Installing packages…");
  // No package here needs its install script, and Prisma's would download an engine that we do not use.
  run("npm", ["install", "--no-save", "--include=dev", "--ignore-scripts", "--no-audit", "--no-fund"], {
    shell: process.platform === "win32",
  });
}

function digestOf(inputs) {
  const hash = createHash("sha256");
  for (const input of inputs.filter((path) => existsSync(at(path)))) {
    const names = statSync(at(input)).isFile() ? [""] : readdirSync(at(input), { recursive: true }).sort();
    for (const name of names.filter((name) => statSync(at(input, name)).isFile())) {
      hash.update(join(input, name)).update(readFileSync(at(input, name)));
    }
  }
  return hash.digest("hex");
}

/** Makes `output` unless it was last made from these very inputs. */
export function make(output, inputs, action) {
  const stamp = at(output, ".inputs");
  const digest = digestOf([...inputs, "package-lock.json"]);
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === digest) return;
  rmSync(stamp, { force: true });
  action();
  mkdirSync(at(output), { recursive: true });
  writeFileSync(stamp, digest);
}

export function prepare({ pages }) {
  install();
  make("server/storage/generated", ["prisma/schema.prisma"], () =>
    // Generating needs no schema engine, but Prisma fetches one unless it is told of a file that exists.
    runNode("node_modules/prisma/build/index.js", ["generate"], {
      env: { PRISMA_SCHEMA_ENGINE_BINARY: process.execPath },
    }),
  );
  runNode("scripts/bundle.js");
  if (!pages) return;
  make(".next", ["app", "core", "viewer", "shaders", "next.config.js"], () =>
    runNode("node_modules/next/dist/bin/next", ["build"], { env: { NODE_ENV: "production" } }),
  );
}
