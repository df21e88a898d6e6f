import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { AvroSchemaParser } from "@asyncapi/avro-schema-parser";
import { Parser, fromFile } from "@asyncapi/parser";
import { root } from "./tools.js";

test("asyncapi.yaml is valid, and its Avro schemas resolve", async () => {
  const parser = new Parser({ schemaParsers: [AvroSchemaParser()] });
  const { document, diagnostics } = await fromFile(parser, join(root, "schemas/asyncapi.yaml")).parse();
  // Severity 0 is an error, and 1 a warning.
  const complaints = diagnostics.filter((one) => one.severity <= 1).map((one) => `${one.path}: ${one.message}`);
  assert.deepEqual(complaints, []);
  const [refit] = document.channels().get("refits").messages().all();
  assert.ok("coefficients" in refit.payload().properties());
});
