# Makes up reference-data.csv and fits it into reference-fits.csv. Run here: Rscript reference.R
library(MASS)
set.seed(11)
n <- 90
data <- data.frame(a = round(rnorm(n), 2), d = rbinom(n, 1, 0.4), year = sample(1990:2010, n, TRUE))
index <- with(data, 0.2 + 0.6 * a - 0.5 * d + 0.3 * a * d + 0.02 * (year - 2000))
data$ols <- round(index + rnorm(n), 3)
data$probit <- as.numeric(index + rnorm(n) > 0)
data$poisson <- rpois(n, exp(1 + index))
data$negbin <- rnegbin(n, exp(1 + index), 1.5)
write.csv(data, "reference-data.csv", row.names = FALSE, quote = FALSE)

# So tight that glm.nb may use up its rounds on rounding noise, and warn of that.
tight <- glm.control(epsilon = 1e-13, maxit = 200)
fit <- function(estimator, terms) {
  formula <- as.formula(paste(estimator, "~", terms))
  if (estimator == "ols") return(lm(formula, data))
  if (estimator == "negbin") return(glm.nb(formula, data, control = tight))
  family <- if (estimator == "probit") binomial("probit") else poisson()
  model <- glm(formula, family, data, control = tight)
  # glm takes its errors from the weights of the step before the last, so step on a few times.
  for (again in 1:10) model <- glm(formula, family, data, start = coef(model), control = tight)
  model
}

lines <- paste0("# ", R.version.string, ", MASS ", packageVersion("MASS"), "; calls in reference.R")
for (estimator in c("ols", "probit", "poisson", "negbin")) {
  for (terms in c("1 + a + d + a:d", "a + d - 1", "1 + a + year + I(year^2)")) {
    put <- function(name, ...) {
      lines <<- c(lines, paste(c(estimator, terms, name, sprintf("%.13g", c(...))), collapse = ","))
    }
    model <- fit(estimator, terms)
    s <- summary(model)
    limits <- if (estimator == "ols") confint(model, level = 0.9) else confint.default(model, level = 0.9)
    v <- vcov(model)
    ll <- as.numeric(logLik(model))
    put("estimate", coef(model))
    put("std_error", s$coefficients[, 2])
    put("p_value", s$coefficients[, 4])
    put("lower", limits[, 1])
    put("upper", limits[, 2])
    put("covariance", v[upper.tri(v, diag = TRUE)])
    put("xb", head(predict(model), 3))
    put("reduced", head(fitted(model), 3))
    put("n", n)
    put("log_likelihood", ll)
    put("aic", AIC(model))
    put("bic", BIC(model))
    if (estimator == "ols") {
      f <- s$fstatistic
      put("r_squared", s$r.squared)
      put("adj_r_squared", s$adj.r.squared)
      put("sigma2", s$sigma^2)
      put("df_residual", model$df.residual)
      put("f", f[1])
      put("f_p_value", pf(f[1], f[2], f[3], lower.tail = FALSE))
      next
    }
    put("deviance", deviance(model))
    intercept <- attr(terms(model), "intercept")
    baseline <- if (estimator == "negbin" && !intercept) {
      at <- function(tau) sum(dnbinom(data$negbin, exp(tau), mu = 1, log = TRUE))
      optimize(at, c(-5, 5), maximum = TRUE, tol = 1e-10)$objective
    } else {
      as.numeric(logLik(fit(estimator, intercept)))
    }
    put("pseudo_r_squared", 1 - ll / baseline)
    put("lr_chi2", 2 * (ll - baseline))
    put("lr_p_value", pchisq(2 * (ll - baseline), model$rank - intercept, lower.tail = FALSE))
    if (estimator == "negbin") {
      # SE.theta is also one step behind; this is its formula at the final theta.
      theta <- model$theta
      y <- data$negbin
      mu <- fitted(model)
      information <- sum(trigamma(theta) - trigamma(theta + y) - 1 / theta + 2 / (mu + theta) -
        (y + theta) / (mu + theta)^2)
      stopifnot(abs(model$SE.theta * sqrt(information) - 1) < 1e-3)
      error <- 1 / sqrt(information) / theta^2
      put("dispersion", 1 / theta, error, exp(c(-1, 1) * qnorm(0.95) * error * theta) / theta)
      ratio <- 2 * (ll - as.numeric(logLik(glm(formula(model), poisson(), data, control = tight))))
      put("lr_dispersion_chi2", ratio)
      put("lr_dispersion_p_value", pchisq(ratio, 1, lower.tail = FALSE) / 2)
    }
  }
}
writeLines(lines, "reference-fits.csv")
