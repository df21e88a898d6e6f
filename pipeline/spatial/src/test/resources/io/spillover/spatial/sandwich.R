# Makes up sandwich-data.csv and fits it into sandwich-fits.csv. Run here: Rscript sandwich.R
library(MASS)
library(sandwich)
set.seed(6)
size <- 12
data <- subset(expand.grid(source = 1:size, target = 1:size, period = 1:2), source != target)
data <- data[runif(nrow(data)) < 0.6, ]
n <- nrow(data)
shared <- function() { u <- rnorm(size); u[data$source] + u[data$target] }
data$a <- round(0.5 * shared() + 0.5 * rnorm(n), 2)
data$offset <- round(runif(n, 0, 2), 2)
index <- 0.2 + 0.4 * data$a + 0.4 * shared()
data$ols <- round(index + rnorm(n), 3)
data$probit <- as.numeric(index + rnorm(n) > 0)
data$poisson <- rpois(n, exp(data$offset + index))
data$negbin <- rnegbin(n, exp(data$offset + index), 2)
write.csv(data, "sandwich-data.csv", row.names = FALSE, quote = FALSE)

tight <- glm.control(epsilon = 1e-13, maxit = 200)
settled <- function(formula, family) {
  model <- glm(formula, family, data, control = tight)
  for (again in 1:10) model <- glm(formula, family, data, start = coef(model), control = tight)
  model
}
models <- list(
  ols = lm(ols ~ a, data),
  probit = settled(probit ~ a, binomial("probit")),
  poisson = settled(poisson ~ a + offset(offset), poisson()),
  negbin = glm.nb(negbin ~ a + offset(offset), data, control = tight))

# Aronow, Samii and Assenova's sum of ordinary clustered covariances.
pair <- with(data, paste(pmin(source, target), pmax(source, target)))
by_member <- function(model) {
  raw <- function(cluster) vcovCL(model, cluster = cluster, type = "HC0", cadjust = FALSE)
  each <- lapply(1:size, function(u) raw(ifelse(data$source == u | data$target == u, 0, 1:n)))
  v <- Reduce(`+`, each) - raw(pair) - (size - 2) * raw(1:n)
  stopifnot(eigen(v)$values > 0)
  v * size / (size - 1) * if (inherits(model, "glm")) 1 else (n - 1) / (n - 2)
}

lines <- paste0("# ", R.version.string, ", sandwich ", packageVersion("sandwich"), "; calls in sandwich.R")
for (name in names(models)) {
  model <- models[[name]]
  covariances <- list(
    DEFAULT = vcov(model),
    ROBUST = vcovCL(model, cluster = 1:n),
    BY_SOURCE = vcovCL(model, cluster = data$source),
    BY_TARGET = vcovCL(model, cluster = data$target),
    BY_DYAD = vcovCL(model, cluster = pair),
    BY_MEMBER = by_member(model))
  for (kind in names(covariances)) {
    figures <- c(coef(model), covariances[[kind]][c(1, 2, 4)], logLik(model))
    lines <- c(lines, paste(c(name, kind, sprintf("%.13g", figures)), collapse = ","))
  }
}
writeLines(lines, "sandwich-fits.csv")
