# Cases of influenza, by district and week. See ../README.md for the files.
study: influenza
period: week
series:
  cases: {shape: unit, kind: sum, file: data/flu/cases.csv.gz, time: week, value: cases}
  border: {shape: undirected, kind: value, absent: zero, file: data/flu/borders.csv}
forecasts:
  next: {of: cases, weights: border, window: 208}
