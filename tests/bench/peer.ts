import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { ROOT } from "../../server/root";
import { ORBIT_FRAMES } from "./plan";

/** Debian's pvpython needs Debian's Python first on the path. */
export function pvpython(...args) {
  const env = { ...process.env, PATH: `/usr/bin:${process.env.PATH}` };
  const script = join(ROOT, "tests/bench/peer.py");
  const { status, stdout, stderr, error } = spawnSync(
    "xvfb-run",
    ["-a", "-s", "-screen 0 1280x1024x24 -noreset", "pvpython", script, ...args],
    {
      env,
      encoding: "utf8",
    },
  );
  if (error)
    throw new Error("The benchmark needs ParaView and Xvfb. On Debian: apt-get install python3-paraview xvfb xauth");
  if (status !== 0) throw new Error(`ParaView failed: ${stderr}`);
  return stdout;
}

/** Seconds for each step, peak memory in MB, and the error of the slice. */
export function runParaView(folder, steps, plan, subdivision = 1) {
  const output = pvpython("run", folder, JSON.stringify({ ...plan, steps, subdivision, orbitFrames: ORBIT_FRAMES }));
  return JSON.parse(/^RESULT (.*)$/m.exec(output)[1]);
}
