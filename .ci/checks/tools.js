// Files, processes and the unpacked archive, for all checks.
import assert from "node:assert/strict";
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";

export const root = resolve(fileURLToPath(import.meta.url), "../../..");
export const read = (path) => fs.readFileSync(resolve(root, path), "utf8");
export const list = (directory) => fs.readdirSync(join(root, directory)).map((name) => join(directory, name));
export const version = read("pom.xml").match(/<version>(.+)<\/version>/)[1];

/** These JVMs are brief, so they do without the optimising compiler. */
export const QUICK_JVM = ["-Xmx512m", "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"];

export const scratch = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), "spillover-check-")));
fs.chmodSync(scratch, 0o755);
const children = [];
process.on("exit", () => {
  children.forEach((child) => child.kill("SIGKILL"));
  spawnSync("chmod", ["-R", "u+w", scratch]);
  fs.rmSync(scratch, { recursive: true, force: true, maxRetries: 5 });
});

export function write(name, text) {
  fs.writeFileSync(join(scratch, name), text);
  return join(scratch, name);
}

/** Runs a command to its end, and expects an exit status. A tool that is missing fails the check. */
export function run([program, ...rest], { status = 0, ...options } = {}) {
  const result = spawnSync(program, rest, { cwd: root, encoding: "utf8", timeout: 300_000, ...options });
  assert.ifError(result.error);
  assert.equal(result.status, status, `${program} ${rest.join(" ")}\n${result.stdout}${result.stderr}`);
  return result;
}

export async function until(condition, explain) {
  for (const deadline = Date.now() + 300_000; Date.now() < deadline; await sleep(50)) {
    const found = await condition();
    if (found) return found;
  }
  assert.fail(explain());
}

/** A process that goes on running while the check reads what it prints. */
export function start([program, ...rest], options = {}) {
  const child = spawn(program, rest, { stdio: ["ignore", "pipe", "pipe"], ...options });
  children.push(child);
  const closed = once(child, "close");
  const printed = { stdout: "", stderr: "" };
  for (const stream of Object.keys(printed)) {
    child[stream].setEncoding("utf8").on("data", (text) => (printed[stream] += text));
  }
  const explain = () => `${program} printed:\n${printed.stdout.slice(-2000)}${printed.stderr.slice(-2000)}`;
  return {
    printed,
    until: (condition) =>
      until(() => {
        const found = condition(printed);
        assert.ok(found || (child.exitCode ?? child.signalCode) === null, explain());
        return found;
      }, explain),
    async stop() {
      child.kill("SIGTERM");
      return (await closed)[0];
    },
  };
}

/** Unpacks what `mvn package` made, and returns the directory that holds bin/. */
export function unpack(name) {
  const parent = join(scratch, name);
  fs.mkdirSync(parent);
  run(["tar", "-xzf", `distribution/target/spillover-${version}.tar.gz`, "-C", parent]);
  assert.deepEqual(fs.readdirSync(parent), [`spillover-${version}`]);
  return join(parent, `spillover-${version}`);
}
