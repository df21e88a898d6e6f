// Finds the keys and words that a build accepts in a study. Each probe is a study with one unknown word in it, and the
// build's error message lists the words that it would have accepted there.
import assert from "node:assert/strict";
import { write } from "../.ci/checks/tools.js";
import { byName, command } from "./command.js";

const UNKNOWN = "zzzzzzzz";
const KEY = { [UNKNOWN]: 1 };
const BASE = {
  study: "probe",
  period: "year",
  series: { x: { shape: "unit", kind: "value" }, y: { shape: "unit", kind: "sum" }, w: { shape: "directed", kind: "value" } },
  models: { m: { estimator: "count-gmm", formula: "y ~ x", weights: "w" } },
};
const series = (keys) => ({ series: { ...BASE.series, probe: { shape: "directed", kind: "value", file: "a.csv", ...keys } } });
const lag = (keys) => ({ lags: { probe: { of: "w", form: "directed-dyad", weights: "w", ...keys } } });
const model = (keys) => ({ models: { probe: { ...BASE.models.m, ...keys } } });
const dyadModel = (keys) => model({ estimator: "od-tobit", formula: "w ~ origin(x)", ...keys });
const alert = (keys) => ({ alerts: { probe: keys } });
const choices = (section, entry, keys) => Object.fromEntries(keys.map((key) => [`${section}.${key}`, entry({ [key]: UNKNOWN })]));

/** By the place in the study, what is laid over the base. */
const PROBES = {
  top: KEY,
  period: { period: UNKNOWN },
  refit: { refit: KEY },
  recodings: { recodings: { probe: KEY } },
  "recodings.unmatched": { recodings: { probe: { ids: { a: "b" }, unmatched: UNKNOWN } } },
  series: series(KEY),
  ...choices("series", series, ["shape", "kind", "absent", "links", "dates", "decimal", "delimiter"]),
  "series.time": series({ time: KEY }),
  "series.vague_dates": series({ time: "t", vague_dates: UNKNOWN }),
  "series.ties": series({ links: "nearest", k: 1, ties: UNKNOWN }),
  functions: { variables: { probe: `${UNKNOWN}(x)` } },
  lags: lag(KEY),
  ...choices("lags", lag, ["form", "link", "exclusive", "pairing", "isolates"]),
  ...choices("models", model, ["estimator", "normalize", "dummies", "errors"]),
  "models(dyads).errors": dyadModel({ estimator: "ols", errors: UNKNOWN }),
  ...choices("models", dyadModel, ["rho", "self_dyads"]),
  "models.priors": dyadModel({ priors: KEY }),
  "models.priors.terms": dyadModel({ priors: { terms: { "origin(x)": KEY } } }),
  "models.priors.sigma2": dyadModel({ priors: { sigma2: KEY } }),
  scenarios: { scenarios: { probe: KEY } },
  "scenarios(derivative)": { scenarios: { probe: { derivative: "x", ...KEY } } },
  moran: { moran: { probe: KEY } },
  forecasts: { forecasts: { probe: KEY } },
  "alerts.kind": alert({ kind: UNKNOWN }),
};

/** A message lists 30 words at most, and a series has more keys. The build is asked about these by name. */
const SERIES_KEYS = `shape kind absent period carry idle missing file unit source target value time id version deleted where join
  reverse start end through vague_dates recode entry sheet encoding delimiter header decimal dates links unit_id ids_from binary snap
  latitude longitude k ties within power min_distance`.split(/\s+/);

let written = 0;
const complaint = (launcher, probe) =>
  command(launcher, ["validate", write(`probe-${written++}.yaml`, JSON.stringify({ ...BASE, ...probe }))], 2);

/** The words that an error message offers. */
export function offered(message) {
  const list = message.match(new RegExp(`${UNKNOWN}.*; use (?:one of )?(.+)`));
  assert.ok(list, `this message lists no words to use: ${message}`);
  return list[1].split(", ").filter((word) => word !== "…");
}

/** A build complains of the first key that it does not know. */
async function knownSeriesKeys(launcher, keys) {
  const message = await complaint(launcher, { series: { probe: { ...Object.fromEntries(keys.map((key) => [key, 1])), ...KEY } } });
  const [, unknown] = message.match(/unknown key '(\w+)'/) ?? assert.fail(`this message names no unknown key: ${message}`);
  return unknown === UNKNOWN ? keys : knownSeriesKeys(launcher, keys.filter((key) => key !== unknown));
}

/** The words that the build accepts, by their place in the study. */
export async function studyWords(launcher) {
  const ask = (probes) => byName(Object.keys(probes), async (place) => offered(await complaint(launcher, probes[place])));
  const words = await ask(PROBES);
  const ofEachKind = await ask(
    Object.fromEntries([
      ...words["models.estimator"].map((estimator) => [`models(${estimator})`, model({ estimator, ...KEY })]),
      ...words["alerts.kind"].map((kind) => [`alerts(${kind})`, alert({ kind, ...KEY })]),
    ]),
  );
  return { ...words, ...ofEachKind, series: [...new Set([...words.series, ...(await knownSeriesKeys(launcher, SERIES_KEYS))])] };
}
