// Runs a build as a user would, on the sample study, and keeps what it shows. It knows no class of the product.
import assert from "node:assert/strict";
import fs from "node:fs";
import { join } from "node:path";
import { read, start, until, write } from "../.ci/checks/tools.js";
import { byName, command, env } from "./command.js";
import { writeSample } from "./sample.js";
import { studyWords } from "./study-keys.js";

// As a client does: a Probe with the token 1, which Avro writes as the byte 2, to both input partitions.
const SEND_PROBES = `
import json, sys, confluent_kafka
producer = confluent_kafka.Producer({"bootstrap.servers": sys.argv[1]})
probe = bytes.fromhex(json.load(open(sys.argv[2]))["Probe"] + "02")
for partition in range(2):
    producer.produce("sample.input", probe, partition=partition)
sys.exit(producer.flush(60))
`;

const FITS = ["model", "period", "last"];

/** Each request, with the parameters that the service must heed in it. */
export const REQUESTS = {
  "/": [],
  "/health/live": [],
  "/health/ready": [],
  "/metrics": [],
  "/api/status": [],
  "/api/overview": [],
  "/api/map": [],
  "/api/units": [],
  "/api/refits": ["model", "period"],
  ...withCsv("alerts", "", ["alert", "kind", "severity", "period", "unit", "active", "live", "limit"]),
  ...withCsv("fits", "", FITS),
  ...withCsv("statistics", "", FITS),
  ...withCsv("coefficients", "", FITS),
  ...withCsv("impacts", "", FITS),
  ...withCsv("scores", "", ["forecast", "period", "last"]),
  ...withCsv("awaited", "", ["period", "overdue"]),
  ...withCsv("history", "?kind=tables&name=events&unit=U1", ["last"]),
  ...withCsv("layer", "?kind=tables&name=events&period=2007", []),
  ...withCsv("layer", "?kind=lags&name=rivals&period=2007", []),
  ...withCsv("layer", "?kind=predictions&name=prices&period=2007", []),
  ...withCsv("layer", "?kind=forecasts&name=counts&period=2007", []),
  ...withCsv("layer", "?kind=scenarios&name=unrest&period=2007", []),
  ...withCsv("layer", "?kind=moran&name=clustering&period=2007", []),
  "/api/what-if": [],
};
const WHAT_IF = {
  method: "POST",
  headers: { "Content-Type": "application/json" },
  body: JSON.stringify({ model: "violence", change: "grievance", units: ["U1"], by: 1, draws: 10 }),
};

function withCsv(route, query, parameters) {
  return { [`/api/${route}${query}`]: parameters, [`/api/${route}.csv${query}`]: parameters };
}

/** `home` holds the build's schemas/. The sample and the service's data directory are left in `work`. */
export async function observe(home, launcher, work) {
  const study = writeSample(work);
  const results = `${work}-results`;
  await command(launcher, ["fit", study, "--out", results]);
  const [service, help, words] = await Promise.all([serve(launcher, study, join(work, "data")), helpTexts(launcher), studyWords(launcher)]);
  const fingerprints = JSON.parse(read(join(home, "schemas/fingerprints.json")));
  return {
    help,
    words,
    files: await byName(fs.readdirSync(results), (file) => read(join(results, file))),
    fingerprints,
    topics: topics(join(work, "data/broker"), fingerprints),
    ...service,
  };
}

async function helpTexts(launcher) {
  const program = await command(launcher, ["--help"]);
  const names = [...program.split("Commands:")[1].matchAll(/^ {2}(\w\S*)/gm)].map(([, name]) => name);
  return { spillover: program, ...(await byName(names, (name) => command(launcher, [name, "--help"]))) };
}

async function serve(launcher, study, data) {
  const service = start([launcher, "run", study, "--data-dir", data, "--port=0", "--kafka-port=0", "--partitions=2"], { env });
  const [, kafka, site] = await service.until(({ stderr }) => stderr.match(/Kafka at (\S+), dashboard at (\S+)\/\n/));
  const ingest = (words, status) => command(launcher, ["ingest", study, "--bootstrap-servers", kafka, ...words], status);
  await ingest(["--append", "--series", "price", write("rejected.csv", "unit,year,price\nU1,2001,dear\n")], 1);
  await command("/usr/bin/python3", ["-c", SEND_PROBES, kafka, join(import.meta.dirname, "../schemas/fingerprints.json")]);
  await ingest(["--wait"], 0);
  assert.match(await command(launcher, ["tail", study, "status", "--bootstrap-servers", kafka]), /"settled":[1-9]/, "a client's probe is answered");
  const ask = async (request) => {
    const answer = await fetch(site + request, request === "/api/what-if" ? WHAT_IF : {});
    return { status: answer.status, type: answer.headers.get("Content-Type")?.split(";")[0], body: await answer.text() };
  };
  // The routes follow the topics, a moment behind.
  let version;
  await until(
    async () => {
      await new Promise((resolve) => setTimeout(resolve, 1000));
      const [last, status] = [version, JSON.parse((await ask("/api/status")).body)];
      version = status.version;
      return !status.loading && version === last;
    },
    () => "the service's results did not come to rest",
  );
  const answers = {};
  for (const [request, parameters] of Object.entries(REQUESTS)) {
    const answer = await ask(request);
    // A parameter is heeded if a value that makes no sense changes the answer.
    const changed = await byName(parameters, async (name) => (await ask(`${request}${request.includes("?") ? "&" : "?"}${name}=zzz`)).body);
    answers[request] = { ...answer, heeded: parameters.filter((name) => changed[name] !== answer.body) };
  }
  assert.equal(await service.stop(), 0, service.printed.stderr);
  return { answers };
}

/** The public topics in a broker's directory, each with the schemas whose headers are in its log. */
function topics(broker, fingerprints) {
  const found = {};
  for (const partition of fs.readdirSync(broker)) {
    const topic = partition.match(/^sample\.(.+)-\d+$/)?.[1];
    if (topic) {
      const segments = fs.readdirSync(join(broker, partition)).filter((file) => file.endsWith(".log"));
      const log = Buffer.concat(segments.map((file) => fs.readFileSync(join(broker, partition, file))));
      const schemas = Object.keys(fingerprints).filter((name) => log.includes(fingerprints[name], 0, "hex"));
      found[topic] = [...(found[topic] ?? []), ...schemas];
    }
  }
  return found;
}
