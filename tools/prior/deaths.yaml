# Deaths in state-based conflict, by country and month. See ../README.md for the files.
study: deaths
period: month
series:
  deaths: {shape: unit, kind: sum, file: data/views/fatalities.csv.gz, time: month, value: fatalities}
  border: {shape: undirected, kind: value, absent: zero, file: data/views/borders.csv}
forecasts:
  next: {of: deaths, weights: border, window: 60}
