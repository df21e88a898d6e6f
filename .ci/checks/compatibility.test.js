// The archive keeps what the last release promised; compatibility/README.md describes the check.
import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { observe } from "../../compatibility/observe.js";
import { losses } from "../../compatibility/promises.js";
import { read, scratch, unpack } from "./tools.js";

const released = read("compatibility/release/promises.txt").trimEnd().split("\n");
const home = unpack("archive");
const seen = await observe(home, join(home, "bin/spillover"), join(scratch, "sample"));

test("nothing that the release promised is lost", () => {
  assert.deepEqual(losses(released, seen), []);
});

/** The further losses if the build had shown something else. */
function lossesAfter(change) {
  const changed = structuredClone(seen);
  change(changed);
  const already = losses(released, seen);
  return losses(released, changed).filter((line) => !already.includes(line));
}
const replace = (holder, key, from, to) => (holder[key] = holder[key].replaceAll(from, to));
const drop = (list, word) => list.splice(list.indexOf(word), 1);

for (const [what, change, loss] of [
  ["a command", ({ help }) => delete help.weights, "command weights"],
  ["a flag", ({ help }) => replace(help, "run", "--rebuild", "--remake"), "command run flag --rebuild"],
  ["a flag that is still mentioned", ({ help }) => replace(help, "run", /^ {6}--host=/gm, "      --bind="), "command run flag --host VALUE"],
  ["a short flag", ({ help }) => replace(help, "tail", "-f, ", "    "), "command tail flag -f"],
  ["a result file", ({ files }) => delete files["draws.csv"], "file draws.csv"],
  ["a column's name", ({ files }) => replace(files, "coefficients.csv", "std_error", "se"), "file coefficients.csv column 05 std_error"],
  ["a column's place", ({ files }) => replace(files, "lags.csv", "lag,period,", "lag,form,period,"), "file lags.csv column 02 period"],
  ["a schema's fingerprint", ({ fingerprints }) => (fingerprints.Probe = fingerprints.Refit), "schema Probe header c301a44aae2ff169658b"],
  ["a metric", ({ answers }) => replace(answers["/metrics"], "body", "spillover_ready", "spillover_up"), "metric spillover_ready"],
  ["a label", ({ answers }) => replace(answers["/metrics"], "body", "stage=", "step="), "metric spillover_stage_lag_records label stage"],
  ["a study's key", ({ words }) => drop(words.series, "carry"), "study series takes carry"],
  ["an estimator", ({ words }) => drop(words["models.estimator"], "tobit"), "study models.estimator takes tobit"],
  ["a topic", ({ topics }) => delete topics.scores, "topic scores"],
  ["a topic's schema", ({ topics }) => (topics.scores = ["CellBlock"]), "topic scores carries ScoreBlock"],
  ["a route", ({ answers }) => (answers["/api/units"].status = 404), "route /api/units answers 200 application/json"],
  ["a route's field", ({ answers }) => replace(answers["/api/fits"], "body", '"trigger"', '"cause"'), "route /api/fits field [].trigger"],
  ["a route's parameter", ({ answers }) => drop(answers["/api/fits"].heeded, "last"), "route /api/fits parameter last"],
]) {
  test(`the loss of ${what} is noticed`, () => assert.ok(lossesAfter(change).includes(loss), lossesAfter(change).join("\n")));
}

test("additions are no loss", () => {
  const added = lossesAfter(({ help, files, words, topics, answers }) => {
    help.fit += "      --more=N   A new flag.\n";
    files["lags.csv"] = files["lags.csv"].replace(/$/m, ",more");
    words.series.push("more");
    topics.more = [];
    replace(answers["/metrics"], "body", "stage=", 'more="a",stage=');
  });
  assert.deepEqual(added, []);
});
