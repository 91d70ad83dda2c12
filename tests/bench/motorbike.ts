import { cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import { zip } from "../formats/support/packers";

/** Copies a case's mesh and last step to `folder`/case, for ParaView. Gives the same as an archive, for Curvis. */
export function lastStepOf(source, folder) {
  const times = readdirSync(source).filter((name) => Number.isFinite(Number(name)));
  const [copy, last] = [join(folder, "case"), times.sort((a, b) => Number(a) - Number(b)).at(-1)];
  const mesh = ["points", "faces", "owner", "neighbour", "boundary"].map((name) => `constant/polyMesh/${name}`);
  for (const path of [...mesh, "system/controlDict", last])
    cpSync(join(source, path), join(copy, path), { recursive: true });
  writeFileSync(join(copy, "case.foam"), "");
  const paths = readdirSync(copy, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name));
  const archive = join(folder, "case.zip");
  writeFileSync(archive, zip(Object.fromEntries(paths.map((path) => [relative(folder, path), readFileSync(path)]))));
  return archive;
}
