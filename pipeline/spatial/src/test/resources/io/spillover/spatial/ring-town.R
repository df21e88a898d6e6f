# Writes ring-town.properties: Rscript ring-town.R > ring-town.properties
# The data are made up by the formulas below, which RingTown.java repeats.
suppressMessages({library(spdep); library(spatialreg)})
n <- 40
i <- 0:(n - 1)
raw <- outer(i, i, function(a, b) ifelse(a != b & ((b - a) %% n %in% c(1, 2, n - 1) | b == (7 * a + 3) %% n), 1 + (a + 2 * b) %% 3, 0))
ring <- outer(i, i, function(a, b) 1 * ((b - a) %% n %in% c(3, n - 3)))
by_row <- function(m) m / pmax(rowSums(m), 1e-300)
W <- by_row(raw)
M <- by_row(ring)
x <- sin(i^2)
z <- cos(3 * i) + i / n
y <- drop(solve(diag(n) - 0.4 * W, 1 + 2 * x - z + solve(diag(n) - 0.3 * M, sin(i^3 + 1))))
listw <- function(m) suppressWarnings(mat2listw(m))
put <- function(name, values) cat(name, "=", paste(sprintf("%.15g", values), collapse = ","), "\n", sep = "")
cat("# ", R.version.string, ", spdep ", format(packageVersion("spdep")), ", spatialreg ",
    format(packageVersion("spatialreg")), "; the calls are in ring-town.R\n", sep = "")

cut <- raw
cut[5, ] <- cut[, 5] <- 0
island <- listw(by_row(cut))
global <- moran.test(y, island, zero.policy = TRUE, adjust.n = FALSE, alternative = "two.sided")
put("global", c(global$estimate[1:2], sqrt(global$estimate[3]), global$p.value))
local <- localmoran(y, island, zero.policy = TRUE)
for (k in c(1, 4, 18, 40)) put(paste0("local.", k - 1), c(local[k, 1:2], sqrt(local[k, 3]), local[k, 5]))

ols <- lm(y ~ x + z)
residual <- lm.morantest(ols, listw(W), alternative = "two.sided")
put("ols.moran", c(residual$estimate[1:2], sqrt(residual$estimate[3]), residual$p.value))
tests <- suppressWarnings(lm.LMtests(ols, listw(W), test = "all"))
for (name in names(tests)) put(paste0("ols.", name), c(tests[[name]]$statistic, tests[[name]]$p.value))
counts <- glm(round(abs(y)) ~ x + z, family = poisson, control = list(epsilon = 1e-14))
deviance <- moran.test(residuals(counts, "deviance"), listw(W), alternative = "two.sided")
put("poisson.moran", c(deviance$estimate[1:2], sqrt(deviance$estimate[3]), deviance$p.value))

lag <- lagsarlm(y ~ x + z, listw = listw(W), control = list(tol.opt = 1e-12))
put("lag", c(lag$coefficients, lag$rho, lag$s2, lag$LL))
error <- errorsarlm(y ~ x + z, listw = listw(M), control = list(tol.opt = 1e-12))
put("error", c(error$coefficients, error$lambda, error$s2, error$LL))
both <- sacsarlm(y ~ x + z, listw = listw(W), listw2 = listw(M), method = "LU",
                 interval1 = c(-0.9, 0.9), interval2 = c(-0.9, 0.9))
put("both", c(both$coefficients, both$rho, both$lambda, both$s2, both$LL))
two_stage <- stsls(y ~ x + z, listw = mat2listw(W, style = "W"))
put("stsls", two_stage$coefficients[c(2:4, 1)])
put("stsls.errors", sqrt(diag(two_stage$var) * (n - 4) / n)[c(2:4, 1)])
