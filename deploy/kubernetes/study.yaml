# Replace this with your study. A service reads its series from Kafka, so it needs no data files.
study: example
period: month
units: member
series:
  member: {shape: unit, kind: level}
  incidents: {shape: unit, kind: sum}
  income: {shape: unit, kind: value, period: year, carry: 2}
  border: {shape: undirected, kind: value}
models:
  violence: {estimator: negbin, formula: incidents ~ log(income) + W(log(income)), weights: border, window: 12}
