# The Correlates of War's membership, capability, contiguity and dispute files, as downloaded into data/.
# COW's terms apply to the data. The files number states; the results name them by COW's abbreviations.
study: cow
period: year
from: 2000
to: 2014
units: member
recodings:
  abbreviation: {file: data/states2016.csv, from: ccode, to: stateabb}
series:
  # State System Membership: a row for each spell.
  member:
    shape: unit
    kind: value
    file: data/states2016.csv
    unit: stateabb
    start: [styear, stmonth, stday]
    end: [endyear, endmonth, endday]
  # National Material Capabilities.
  cinc: {shape: unit, kind: value, file: data/NMC-60-abridged.csv, unit: ccode, recode: abbreviation, time: year, missing: [-9]}
  milex: {shape: unit, kind: value, file: data/NMC-60-abridged.csv, unit: ccode, recode: abbreviation, time: year, missing: [-9]}
  # Direct Contiguity, by directed dyad and year. Type 1 is a land or river border.
  border:
    shape: directed
    kind: value
    absent: zero
    file: data/contdird.csv
    source: state1no
    target: state2no
    recode: abbreviation
    time: year
    value: conttype
    where: {conttype: 1}
  # Militarized Interstate Disputes, by participant: the disputes that a state is in during the year.
  involved:
    shape: unit
    kind: sum
    file: data/MIDB 5.0.csv
    unit: ccode
    recode: abbreviation
    start: [styear, stmon, stday]
    end: [endyear, endmon, endday]
  # Dyadic MIDs have a row for each direction and year. These are the first years, from the primary initiator.
  initiated:
    shape: directed
    kind: sum
    file: data/dyadic_mid_4.02.csv
    source: statea
    target: stateb
    recode: abbreviation
    time: year
    id: [disno, statea, stateb, year]
    where: {rolea: 1, durindx: 1}
lags:
  neighbours_involved: {of: "lag(involved, 1)", form: monadic, weights: border}
models:
  involvement: {estimator: negbin, formula: involved ~ cinc + neighbours_involved, window: 10}
  initiation: {estimator: probit, formula: initiated > 0 ~ origin(cinc) + destination(cinc) + border, window: 10}
