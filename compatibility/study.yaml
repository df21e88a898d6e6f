# A study of made-up data that has every kind of result. sample.js writes its files.
study: sample
period: year
from: 2006
units: member
series:
  member: {shape: unit, kind: value, file: members.csv}
  events: {shape: unit, kind: sum, file: events.csv, id: id, version: version, deleted: deleted, time: year, value: count}
  grievance: {shape: unit, kind: value, file: units.csv, time: year}
  price: {shape: unit, kind: value, file: units.csv, time: year}
  border: {shape: undirected, kind: level, absent: zero, file: borders.csv, time: year}
  dispute: {shape: directed, kind: value, absent: zero, file: disputes.csv, time: year}
variables:
  violent: events > 3
lags:
  nearby: {of: events, form: monadic, weights: border}
  rivals: {of: dispute, form: aggregate-source, weights: border}
models:
  prices: {estimator: sarar-ml, formula: price ~ grievance, weights: border}
  violence: {estimator: count-gmm, formula: events ~ grievance, weights: border, window: 2}
  onset: {estimator: probit, formula: "violent ~ lag(grievance, 1)", window: 3}
  disputes: {estimator: od-probit, formula: dispute ~ origin(grievance), weights: border, rho: [rho_o], draws: 400, burn_in: 200, export_draws: true}
scenarios:
  unrest: {model: violence, change: grievance, units: [U1], by: 1, draws: 50}
  marginal: {model: violence, derivative: grievance, units: [U1]}
  quarrel: {model: disputes, change: grievance, units: [U1], by: 1, draws: 20}
moran:
  clustering: {of: grievance, weights: border}
forecasts:
  counts: {of: events, weights: border, window: 4, horizon: 2}
  risk: {model: onset}
alerts:
  spike: {kind: surge, forecast: counts}
  tension: {kind: risk, forecast: risk, jump: 0.1}
  cluster: {kind: hotspot, moran: clustering, false_discovery_rate: 0.3}
  shift: {kind: drift, model: prices}
