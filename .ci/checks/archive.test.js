// The archive as a user gets it: read-only, under an awkward path, called through a link, and not by root.
import assert from "node:assert/strict";
import fs from "node:fs";
import { delimiter, join } from "node:path";
import { after, describe, test } from "node:test";
import { QUICK_JVM, read, root, run, scratch, start, unpack, until, version } from "./tools.js";

const home = unpack("my programs [é]");
run(["chmod", "-R", "a-w", home]);
const launcher = join(scratch, "link");
fs.symlinkSync(join("my programs [é]", `spillover-${version}`, "bin/spillover"), launcher);
const work = join(scratch, "my work");
fs.mkdirSync(work);
fs.chmodSync(work, 0o777);

const NOBODY = 65534;
const user = (env = {}) => ({
  cwd: work,
  env: { PATH: process.env.PATH, JAVA_HOME: process.env.JAVA_HOME, HOME: work, JAVA_OPTS: QUICK_JVM.join(" "), ...env },
  ...(process.getuid() === 0 && { uid: NOBODY, gid: NOBODY }),
});
const study = join(home, "examples/study/study.yaml");
const python = (file) => ["/usr/bin/python3", join(home, "examples/python", file)];
const java = (file, jars = ["*"]) => [
  process.env.JAVA_HOME ? join(process.env.JAVA_HOME, "bin/java") : "java",
  ...QUICK_JVM,
  "-cp",
  jars.map((jar) => join(home, "lib", jar)).join(delimiter),
  join(home, "examples/java/io/spillover/examples", file),
];
const UTF_8 = { LC_ALL: "C.UTF-8" };

test("it holds the manual, the schemas, and what deploys it", () => {
  for (const file of ["LICENSE", "NOTICE", ".dockerignore", "docs/how-to/deploy-and-secure.md", "schemas/asyncapi.yaml", "monitoring/runbook.md", "deploy/Dockerfile"]) {
    assert.equal(read(join(home, file)), read(file));
  }
});

test("its own jars carry the notice, and every other jar is listed or carries the Apache License", () => {
  const jars = fs.readdirSync(join(home, "lib")).filter((name) => name.endsWith(".jar"));
  const listed = read(join(home, "lib/LICENSES.txt")).match(/[\w.-]+-(?=\*)/g);
  assert.deepEqual(listed.filter((prefix) => !jars.some((jar) => jar.startsWith(prefix))), [], "listed, but not bundled");
  const entries = (jar, pattern) => run(["unzip", "-p", join(home, "lib", jar), pattern]).stdout;
  for (const jar of jars) {
    if (jar.startsWith("spillover-")) {
      ["LICENSE", "NOTICE"].forEach((file) => assert.equal(entries(jar, `META-INF/${file}`), read(file), jar));
    } else if (!listed.some((prefix) => jar.startsWith(prefix))) {
      assert.match(entries(jar, "*LICENSE*"), /Apache License,?\s+Version 2\.0/, `add ${jar} to distribution/LICENSES.txt`);
    }
  }
});

test("fit prints the same with its class-data archive, without it, and with a damaged one", async () => {
  const log = join(work, "classes.log");
  const fit = () => {
    const { stdout, stderr } = run([launcher, "fit", study, "--out", "results"], user({ JAVA_OPTS: "-Xlog:class+load:file=classes.log" }));
    assert.equal(stderr.replace(/^(Reading|Computing) .*\n/gm, ""), "");
    return { stdout, shared: read(log).split("source: shared objects file").length };
  };
  const first = fit();
  assert.match(first.stdout, /violence, 2023-12: poisson, ok/);
  const cache = join(work, ".cache/spillover");
  const [archive] = await until(
    () => fs.existsSync(cache) && fs.readdirSync(cache).join().match(/^classes-\d+\.jsa$/),
    () => `no class-data archive came to ${cache}`,
  );
  const second = fit();
  fs.chmodSync(join(cache, archive), 0o600);
  fs.writeFileSync(join(cache, archive), fs.readFileSync(join(cache, archive)).fill(0x55, 1 << 20, 2 << 20));
  const third = fit();
  assert.deepEqual([second.stdout, third.stdout], [first.stdout, first.stdout]);
  // Java's own archive serves the first, and none the third.
  assert.ok(second.shared > first.shared && first.shared > third.shared, `${[first, second, third].map((one) => one.shared)}`);
});

test("the library example needs only the library's own jars, and prints what the manual shows", () => {
  const jars = fs.readdirSync(join(home, "lib")).filter((jar) => /^(spillover-spatial|ejml|hipparchus|jspecify)-/.test(jar));
  const { stdout } = run(java("FitSpatialLag.java", jars), user(UTF_8));
  const [, lower, upper] = stdout.match(/^spatial_lag .*\[(.*), (.*)]$/m);
  assert.ok(Number(lower) < 0.5 && 0.5 < Number(upper), stdout);
  const manual = read("docs/how-to/use-the-java-library.md");
  assert.ok(manual.includes("```text\n" + stdout + "```"), stdout);
  const source = ["FitSpatialLag", "RidgeRegression"].map((name) => read(`examples/java/io/spillover/examples/${name}.java`).replace(/^ +/gm, "")).join("");
  const shown = [...manual.matchAll(/```java\n(.*?)```/gs)].map((block) => block[1].replace(/^ +/gm, ""));
  assert.ok(shown.length > 0);
  shown.forEach((block) => assert.ok(source.includes(block), block));
});

describe("the services and their clients", () => {
  const running = [];
  after(() => Promise.all(running.map((process) => process.stop())));
  const keep = (process) => (running.push(process), process);
  async function serve(...words) {
    const service = keep(start([launcher, ...words, "--port=0", "--kafka-port=0", "--partitions=2"], user({ HOME: "/nonexistent" })));
    const [, kafka, site] = await service.until(({ stderr }) => stderr.match(/Kafka at (\S+), dashboard at (\S+)\n/));
    return { ...service, kafka, get: async (route) => (await fetch(site + route)).text() };
  }

  /** What a reader has printed of one result: each revision's heading, with its lines. A line may be half printed. */
  const editions = (text, result) =>
    text.slice(0, text.lastIndexOf("\n") + 1).split(/^(?=\S)/m).filter((part) => part.startsWith(`${result} `)).map((part) => part.split("\n").slice(0, -1));

  let service, readers;
  const awaitAll = (result, isDone) =>
    Promise.all(readers.map((reader) => reader.until(({ stdout }) => isDone(editions(stdout, result).at(-1) ?? [""]) && editions(stdout, result))));

  test("demo plays its world and prints refits", async () => {
    const demo = await serve("demo", "--pace=200ms");
    assert.match(await demo.get(""), /<title>/);
    await demo.until(({ stdout }) => /^(?=.*gravity)(?=.*\b20\d\d-\d\d\b).*\bok\b/m.test(stdout));
    assert.equal(await demo.stop(), 0);
  });

  test("run serves the example study", async () => {
    service = await serve("run", study);
    readers = [python("read_tables.py"), java("ReadTables.java")].map((reader) => keep(start([...reader, service.kafka, "example.tables"], user(UTF_8))));
  });

  for (const [language, sender, month] of [["Python", python("send_records.py"), "2024-01"], ["Java", java("SendRecords.java"), "2024-02"]]) {
    test(`both readers see the month that ${language} sends, corrected and final`, async () => {
      assert.equal(run([...sender, service.kafka, month], user(UTF_8)).stdout, `Sent 6 records and closed ${month}\n`);
      for (const seen of await awaitAll(`incidents/${month}`, (lines) => lines[0].includes("final") && lines.length > 2)) {
        assert.deepEqual(seen.at(-1).slice(1), ["  bay 3.0", "  glen 4.0"]);
      }
    });
  }

  test("both readers follow a table of several blocks as it shrinks and goes", async () => {
    const send = (...numbers) =>
      run(["/usr/bin/python3", "-B", join(root, ".ci/checks/large_table.py"), service.kafka, ...numbers.map(String)], {
        env: { PYTHONPATH: join(home, "examples/python") },
      });
    const cells = (count) => Array.from({ length: count }, (_, n) => `  ${String(n).padStart(4, "0")}${"é".repeat(200)} ${n + 1}.0`);
    for (const [numbers, count, blocks] of [[[0, 500, 1], 500, 2], [[10, 500, 2], 10, 1]]) {
      send(...numbers);
      for (const seen of await awaitAll("incidents/2023-06", (lines) => lines.length === count + 1 && lines[0].endsWith(`${blocks} block(s)`))) {
        assert.deepEqual(seen.at(-1).slice(1), cells(count));
      }
    }
    send(0, 10, 2);
    const [fromPython, fromJava] = await awaitAll("incidents/2023-06", ([heading]) => heading.endsWith("removed"));
    assert.deepEqual(fromPython, fromJava);
    // The tombstone that trimmed the second block is not a removal.
    assert.equal(fromJava.filter(([heading]) => heading.endsWith("removed")).length, 1);
  });

  test("nothing was rejected, and the service stops cleanly", async () => {
    const rejected = (await service.get("metrics")).match(/^spillover_records_rejected_total.*/gm);
    assert.deepEqual(rejected.filter((line) => !line.endsWith(" 0.0")), []);
    assert.equal(await service.stop(), 0);
  });
});
