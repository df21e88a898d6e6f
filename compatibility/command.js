// Runs a build's commands, two at a time.
import { execFile } from "node:child_process";
import { QUICK_JVM, scratch } from "../.ci/checks/tools.js";

export const env = { ...process.env, JAVA_OPTS: QUICK_JVM.join(" "), XDG_CACHE_HOME: scratch };

const lanes = [Promise.resolve(), Promise.resolve()];

/** Resolves to what the command printed, and rejects unless it ends with the expected status. */
export function command(launcher, words, status = 0) {
  const printed = lanes.shift().then(
    () =>
      new Promise((resolve, reject) =>
        execFile(launcher, words, { env, timeout: 300_000 }, (error, stdout, stderr) =>
          (error ? error.code : 0) === status
            ? resolve(stdout + stderr)
            : reject(new Error(`spillover ${words.join(" ")} did not end with status ${status}:\n${stdout}${stderr}`)),
        ),
      ),
  );
  lanes.push(printed.catch(() => {}));
  return printed;
}

/** An object with one entry for each name. */
export const byName = async (names, find) => Object.fromEntries(await Promise.all(names.map(async (name) => [name, await find(name)])));
