// That the metrics exist is MonitoringTest's to show; this has Prometheus read what names them.
import assert from "node:assert/strict";
import { test } from "node:test";
import YAML from "yaml";
import { list, read, run, write } from "./tools.js";

test("the rules pass their cases", () => {
  run(["promtool", "check", "rules", "--lint-fatal", ...list("monitoring/rules")]);
  run(["promtool", "test", "rules", ...list("monitoring/tests")]);
});

test("each alert has a case in which it fires, one in which it is quiet, and one without its metric", () => {
  const cases = list("monitoring/tests").flatMap((file) => YAML.parse(read(file)).tests);
  const rules = list("monitoring/rules").flatMap((file) => YAML.parse(read(file)).groups.flatMap((g) => g.rules));
  assert.ok(rules.length > 0);
  for (const { alert } of rules) {
    const own = cases.filter((one) => one.alert_rule_test[0].alertname === alert);
    const [missing, present] = [true, false].map((wanted) => own.filter((one) => one.name.endsWith("missing") === wanted));
    const outcomes = new Set(present.map((one) => one.alert_rule_test[0].exp_alerts.length > 0));
    assert.deepEqual([outcomes.size, missing.length], [2, 1], alert);
  }
});

for (const file of list("monitoring/dashboards")) {
  const { panels, templating } = JSON.parse(read(file));

  test(`the queries of ${file} are PromQL, with no unknown variable`, () => {
    const variables = new RegExp(`\\$(${templating.list.map((variable) => variable.name).join("|")})\\b`, "g");
    const queries = [
      ...panels.flatMap((panel) => panel.targets ?? []).map((target) => target.expr),
      ...templating.list.flatMap((variable) => variable.query.match(/^label_values\((.+), \w+\)$/)?.[1] ?? []),
    ].map((query) => query.replace(/\$__(rate_interval|range)/g, "5m").replace(variables, "x"));
    assert.ok(queries.length > 10);
    assert.deepEqual(queries.filter((query) => query.includes("$")), []);
    const rules = queries.map((expr, index) => ({ record: `query_${index}`, expr }));
    run(["promtool", "check", "rules", write("queries.yaml", YAML.stringify({ groups: [{ name: "all", rules }] }))]);
  });

  test(`the panels of ${file} have their own ids and places`, () => {
    assert.equal(new Set(panels.map((panel) => panel.id)).size, panels.length);
    const cells = panels.flatMap(({ gridPos: { x, y, w, h } }) => {
      assert.ok(x + w <= 24);
      return Array.from({ length: w * h }, (_, cell) => 24 * (y + Math.floor(cell / w)) + x + (cell % w));
    });
    assert.equal(new Set(cells).size, cells.length);
  });
}
