#!/usr/bin/env node
// Records what a release promises, from a commit or from a directory that holds a checkout; README.md says when.
import assert from "node:assert/strict";
import fs from "node:fs";
import { join, resolve } from "node:path";
import { read, root, run, scratch } from "../.ci/checks/tools.js";
import { observe, REQUESTS } from "./observe.js";
import { promises } from "./promises.js";

const [source] = process.argv.slice(2);
if (process.argv.length !== 3) {
  console.error("usage: compatibility/record.js COMMIT | DIRECTORY");
  process.exit(2);
}

function checkOut(commit) {
  const home = join(scratch, "build");
  fs.mkdirSync(home);
  run(["git", "archive", "--output", `${home}.tar`, commit]);
  run(["tar", "-xf", `${home}.tar`, "-C", home]);
  return home;
}

/** No running service lists its routes, so the build's manual is the check that none has been forgotten. */
function requireEveryRoute(home) {
  const pages = fs.readdirSync(join(home, "docs"), { recursive: true }).filter((page) => page.endsWith(".md"));
  const named = pages.flatMap((page) => read(join(home, "docs", page)).match(/(?<=`(POST |GET )?)\/(api|health)\/[a-z][\w/.-]*/g) ?? []);
  const asked = Object.keys(REQUESTS).map((request) => request.split("?")[0]);
  assert.deepEqual(named.filter((route) => !asked.includes(route)), [], "add these routes to REQUESTS in observe.js");
}

const home = fs.existsSync(join(source, "spillover")) ? resolve(source) : checkOut(source);
const launcher = join(home, "spillover");
// The launcher builds what is missing.
const [, version] = run([launcher, "--version"], { timeout: 1_800_000 }).stdout.match(/spillover (\S+)/);
requireEveryRoute(home);
const work = join(scratch, "sample");
const lines = promises(await observe(home, launcher, work));
assert.deepEqual(lines.filter((line) => / answers (?!200)/.test(line)), [], "these requests failed");

const release = join(root, "compatibility/release");
fs.mkdirSync(release, { recursive: true });
fs.writeFileSync(join(release, "promises.txt"), `${lines.join("\n")}\n`);
for (const library of ["spatial", "schemas"]) {
  fs.copyFileSync(join(home, `pipeline/app/target/run/spillover-${library}-${version}.jar`), join(release, `${library}.jar`));
}
const stored = `pipeline/app/src/test/resources/stored/${version}.zip`;
run(["jar", "--create", "--no-manifest", "--file", stored, "-C", work, "."]);
console.log(`Recorded ${version}: ${lines.length} promises and two jars in compatibility/release, and a data directory in ${stored}.`);
