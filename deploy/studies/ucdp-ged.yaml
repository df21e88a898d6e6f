# UCDP's Georeferenced Event Dataset, or its monthly Candidate releases, as downloaded into data/.
# Units are Gleditsch-Ward country numbers. Of an event that is in several files, the file that sorts last counts.
study: ucdp-ged
period: month
series:
  events: {shape: unit, kind: sum, file: data/GEDEvent*, unit: country_id, time: date_start, id: id}
  deaths: {shape: unit, kind: sum, file: data/GEDEvent*, unit: country_id, time: date_start, id: id, value: best}
  one_sided:
    shape: unit
    kind: sum
    file: data/GEDEvent*
    unit: country_id
    time: date_start
    id: id
    where: {type_of_violence: 3}
models:
  lethality: {estimator: negbin, formula: deaths ~ log1p(events) + log1p(one_sided)}
