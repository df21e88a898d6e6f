# Writes the haven-*.dta files. The data are made up.
library(haven)
table <- data.frame(
  unit = c("A", "B", "C", "D"),
  share = c(1.5, tagged_na("a"), tagged_na("z"), NA),
  country = labelled(c(1, 2, 3, tagged_na("a")), c(Chad = 1, Mali = 2, Niger = 3, refused = tagged_na("a"))),
  regime = labelled(c(20L, 10L, 30L, NA), c(junta = 10L, elected = 20L)),
  day = as.Date(c("2020-01-07", "1959-12-31", "2020-02-29", NA)),
  leaps = structure(c(0, 1798848026000, 1798848027000, NA), format.stata = "%tC"),
  note = c("short", "", "short", "other"))
for (version in c(8, 10, 12, 13, 14, 15)) {
  if (version >= 13) table$note[c(1, 3)] <- strrep("long ", 500)
  write_dta(table, sprintf("haven-%d.dta", version), version = version)
}
