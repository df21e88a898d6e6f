# UCDP's country-year deaths, coded by Gleditsch and Ward, beside COW's states and borders, as downloaded into data/.
study: ucdp-with-cow
period: year
from: 1991
to: 2016
units: member
recodings:
  # The states whose numbers differ in these years: Germany, Serbia, Yemen, Kiribati, Nauru, Tonga and Tuvalu.
  gleditsch_ward:
    ids: {260: 255, 340: 345, 678: 679, 970: 946, 971: 970, 972: 955, 973: 947}
series:
  member:
    shape: unit
    kind: value
    file: data/states2016.csv
    unit: ccode
    start: [styear, stmonth, stday]
    end: [endyear, endmonth, endday]
  deaths:
    shape: unit
    kind: value
    file: data/organizedviolencecy_v25_1.csv
    unit: country_id_cy
    recode: gleditsch_ward
    time: year_cy
    value: sb_total_deaths_best_cy
  border:
    shape: directed
    kind: value
    absent: zero
    file: data/contdird.csv
    source: state1no
    target: state2no
    time: year
    value: conttype
    where: {conttype: 1}
moran:
  clustering: {of: log1p(deaths), weights: border}
