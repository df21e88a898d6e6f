# The R side of ./sarar: the median time of each fit, with the weights built beforehand.
suppressPackageStartupMessages({ library(spdep); library(spatialreg) })
directory <- commandArgs(trailingOnly = TRUE)[1]
units <- read.csv(file.path(directory, "units.csv"), colClasses = c(unit = "character"))
borders <- read.csv(file.path(directory, "borders.csv"), colClasses = c(source = "character", target = "character"))
targets <- split(match(borders$target, units$unit), factor(borders$source, levels = units$unit))
neighbours <- structure(unname(lapply(targets, function(t) if (length(t)) sort(t) else 0L)), class = "nb", region.id = units$unit)
minmax <- nb2listw(neighbours, style = "minmax", zero.policy = TRUE)
row <- nb2listw(neighbours, style = "W", zero.policy = TRUE)
model <- dui ~ police + nondui + vehicles + dry

report <- function(name, runs, fit) {
  seconds <- replicate(runs, system.time(fit(), gcFirst = FALSE)[["elapsed"]])
  cat(sprintf("R %-28s %10.1f ms\n", name, 1000 * median(seconds)))
}
report("sacsarlm, LU, min-max", 3, function() sacsarlm(model, units, minmax, method = "LU", zero.policy = TRUE))
report("sacsarlm, Matrix, row", 5, function() sacsarlm(model, units, row, method = "Matrix", zero.policy = TRUE))
report("gstsls, min-max", 101, function() gstsls(model, units, minmax, zero.policy = TRUE))
