# Events of organised violence, by country and month. See ../README.md for the files.
study: events
period: month
units: member
series:
  member: {shape: unit, kind: value, period: year, file: data/cow/membership.csv, time: year}
  border: {shape: directed, kind: value, period: year, carry: 5, file: data/cow/contiguity.csv, time: year, value: type, where: {type: 1}}
  events: {shape: unit, kind: sum, file: data/ucdp/events.csv.gz, id: id, time: date}
forecasts:
  next: {of: events, weights: border, window: 60}
