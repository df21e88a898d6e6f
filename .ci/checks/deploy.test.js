// What can be learnt of deploy/ without a container engine, a cluster or systemd at work.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { basename, join, resolve } from "node:path";
import { test } from "node:test";
import { DockerfileParser } from "dockerfile-ast";
import { validate } from "dockerfile-utils";
import YAML from "yaml";
import { QUICK_JVM, list, read, run, scratch, unpack, version, write } from "./tools.js";

const home = unpack("opt");
const env = { ...process.env, SPILLOVER_CACHE: "", JAVA_OPTS: QUICK_JVM.join(" ") };
const spillover = (...words) => run([join(home, "bin/spillover"), ...words], { env }).stdout;

const instructions = DockerfileParser.parse(read("deploy/Dockerfile")).getInstructions();
const last = (keyword) => instructions.findLast((one) => one.getKeyword() === keyword).getArgumentsContent();
const { services } = YAML.parse(read("deploy/compose/compose.yaml"));
const unit = read("deploy/systemd/spillover.service");
const kustomization = YAML.parse(read("deploy/kubernetes/kustomization.yaml"));
const manifests = kustomization.resources
  .flatMap((file) => YAML.parseAllDocuments(read(`deploy/kubernetes/${file}`)))
  .map((document) => document.toJS());
const set = manifests.find((manifest) => manifest.kind === "StatefulSet").spec;
const pod = set.template.spec;
const [container] = pod.containers;

const keys = (node) =>
  typeof node === "object" ? Object.keys(node).flatMap((key) => [[node, key], ...keys(node[key])]) : [];

test("the shell scripts pass ShellCheck", () => {
  run(["shellcheck", "-x", "spillover", "distribution/bin/spillover", "distribution/libexec/launch.sh", ".ci/run", "tools/run", "pipeline/benchmarks/run"]);
});

test("the Dockerfile is well formed, and ends as the user that the pod expects", () => {
  assert.deepEqual(validate(read("deploy/Dockerfile")), []);
  const { runAsUser, runAsGroup } = pod.securityContext;
  assert.ok(runAsUser > 0);
  assert.equal(last("USER"), `${runAsUser}:${runAsGroup}`);
});

test("the compose file is valid, mounts what exists, and publishes on loopback alone", () => {
  const compose = spawnSync("docker", ["compose", "version"]).status === 0 ? ["docker", "compose"] : ["docker-compose"];
  run([...compose, "-f", "deploy/compose/compose.yaml", "config", "--quiet"]);
  for (const { volumes, ports } of Object.values(services)) {
    for (const source of volumes.map((volume) => volume.replace(/\$\{\w+:-(.*)}/, "$1").split(":")[0])) {
      assert.ok(!source.startsWith(".") || fs.existsSync(resolve(home, "deploy/compose", source)), source);
    }
    ports.forEach((port) => assert.match(port, /^127\.0\.0\.1:/));
  }
});

test("Prometheus accepts its configurations", () => {
  const files = ["deploy/compose/prometheus.yaml", "deploy/kubernetes/prometheus-scrape.yaml"];
  run(["promtool", "check", "config", "--syntax-only", ...files]);
});

test("the manifests have Kubernetes' keys and types", async () => {
  for (const manifest of manifests) {
    const module = await import(`kubernetes-models/${manifest.apiVersion}/${manifest.kind}`);
    const check = () => new module[manifest.kind](manifest).validate();
    check();
    // The types let an unknown key pass, whatever it holds. A known one refuses a list of lists.
    for (const [owner, key] of keys(manifest)) {
      const value = owner[key];
      owner[key] = [[]];
      assert.throws(check, `${manifest.kind} has no key ${key} there`);
      owner[key] = value;
    }
  }
});

test("the manifests agree with each other", () => {
  for (const { spec } of manifests) {
    assert.deepEqual(spec.selector.matchLabels ?? spec.selector, set.template.metadata.labels);
  }
  assert.equal(manifests.find((one) => one.metadata.name === set.serviceName).spec.clusterIP, "None");
  assert.deepEqual(kustomization.images, [{ name: container.image, newTag: version }]);
  assert.deepEqual(
    container.volumeMounts.map((mount) => mount.name).sort(),
    [...pod.volumes.map((volume) => volume.name), ...set.volumeClaimTemplates.map((claim) => claim.metadata.name)].sort(),
  );
  for (const path of [container.args.join(" "), read("deploy/kubernetes/kafka.properties")].join(" ").match(/\/[\w/.-]+/g)) {
    const mount = container.volumeMounts.find(({ mountPath }) => `${path}/`.startsWith(`${mountPath}/`));
    assert.ok(mount, `${path} is on no volume`);
    assert.ok(mount.name !== "config" || kustomization.configMapGenerator[0].files.includes(basename(path)), path);
  }
  const [port] = container.ports;
  assert.ok(container.args.includes(`--port=${port.containerPort}`));
  assert.deepEqual(
    [container.startupProbe, container.livenessProbe, container.readinessProbe].map((probe) => probe.httpGet),
    ["live", "live", "ready"].map((route) => ({ path: `/health/${route}`, port: port.name })),
  );
  assert.match(spillover("validate", "deploy/kubernetes/study.yaml"), /violence/);
});

test("a new version or study reaches no running pod, and the manual stops them all first", () => {
  assert.deepEqual(set.updateStrategy, { type: "OnDelete" });
  const options = { ...kustomization.generatorOptions, ...kustomization.configMapGenerator[0].options };
  assert.ok(!options.disableNameSuffixHash);
  const { name } = manifests.find((manifest) => manifest.kind === "StatefulSet").metadata;
  const selector = Object.entries(set.selector.matchLabels)[0].join("=");
  const steps = [`scale statefulset/${name} --replicas=0`, `wait --for=delete pod -l ${selector}`, "apply -k"];
  assert.match(read("docs/how-to/deploy-and-secure.md"), new RegExp(steps.join(".*\\nkubectl -n spillover ")));
  assert.ok(set.replicas > 0, "applying the manifests must start the pods again");
});

test("systemd has nothing to say of the unit", () => {
  // It looks for the program, and reports an unknown key without failing.
  const file = write("spillover.service", unit.replaceAll("/opt/spillover", home));
  const { stdout, stderr } = run(["systemd-analyze", "verify", "--man=no", file], { cwd: scratch });
  assert.deepEqual(`${stdout}${stderr}`.split("\n").filter((line) => line.includes("spillover")), []);
});

test("every option that the deployments and the runbook name exists", () => {
  const options = (text) => text.match(/(?<![\w-])--[a-z][a-z-]*/g);
  const [, ...service] = unit.replaceAll("\\\n", "").match(/^ExecStart=(.*)/m)[1].split(/\s+/);
  const lines = [
    JSON.parse(last("CMD")),
    services.spillover.command,
    container.args,
    service,
    ["run", read("monitoring/runbook.md").replace(/`kubectl .*?`/g, ""), ...list("monitoring/rules").map(read)],
  ];
  const known = new Map();
  for (const [command, ...rest] of lines) {
    known.set(command, known.get(command) ?? options(spillover(command, "--help")));
    assert.deepEqual(options(rest.join(" ")).filter((option) => !known.get(command).includes(option)), []);
  }
});
