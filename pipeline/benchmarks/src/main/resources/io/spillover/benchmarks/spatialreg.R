# The R side of the SARAR benchmark. It reads lines of METHOD, WEIGHTS (kept or new) and DIRECTORY, separated by tabs,
# and answers each with the milliseconds of the fit, the coefficients, the spatial lag and the spatial error.
suppressPackageStartupMessages({ library(spdep); library(spatialreg) })
model <- y ~ x1 + x2 + x3 + x4

read_weights <- function(directory, ids) {
  links <- read.csv(file.path(directory, "links.csv"), colClasses = c(source = "character", target = "character"))
  targets <- split(match(links$target, ids), factor(links$source, levels = ids))
  neighbours <- structure(unname(lapply(targets, sort)), class = "nb", region.id = ids, sym = TRUE)
  nb2listw(neighbours, style = "W")
}

traces_of <- function(weights) trW(as(weights, "CsparseMatrix"), type = "MC")

# By default sacsarlm climbs from four starting points, and then again from the best. One is enough for these data.
ml <- function(units, weights, method, traces = NULL, control = list(pars = c(0, 0))) {
  fit <- suppressWarnings(sacsarlm(model, units, weights, method = method, trs1 = traces, trs2 = traces, control = control))
  c(fit$coefficients, fit$rho, fit$lambda)
}

estimates <- function(method, units, weights, traces) {
  switch(method,
    "Matrix, default starts" = ml(units, weights, "Matrix", control = list()),
    moments = ml(units, weights, method, if (is.null(traces)) traces_of(weights) else traces,
                 list(pars = c(0, 0), correct = FALSE, trunc = FALSE)),
    gstsls = with(gstsls(model, units, weights), c(coefficients[-1], coefficients[1], lambda)),
    ml(units, weights, method))
}

cat("R ", format(getRversion()), " with spatialreg ", format(packageVersion("spatialreg")), "\n", sep = "")
flush(stdout())
requests <- file("stdin", "r")
last <- ""
while (length(line <- readLines(requests, 1))) {
  request <- strsplit(line, "\t")[[1]]
  # The weights list is always built outside the timing. Traces are all else that sacsarlm can be given for sparse weights.
  if (request[3] != last) {
    last <- request[3]
    units <- read.csv(file.path(last, "units.csv"), colClasses = c(unit = "character"))
    units <- units[order(nchar(units$unit), units$unit), ]
    weights <- read_weights(last, units$unit)
    invisible(gc())
  }
  traces <- if (request[1] == "moments" && request[2] == "kept") traces_of(weights)
  start <- Sys.time()
  found <- estimates(request[1], units, weights, traces)
  cat(sprintf("%.17g", c(1000 * as.numeric(Sys.time() - start, units = "secs"), found)), "\n")
  flush(stdout())
}
