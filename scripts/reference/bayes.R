# Posteriors: by plain integration with dense matrices, and by long runs of JAGS.
source("scripts/reference/common.R")
suppressMessages(library(rjags))
begin("bayes", 1e-5)

# y ~ N(x b, v + tau^2 shape), with `precision` that of the prior of b, about 0.
model <- function(y, x, v, shape, precision, prior, upper = Inf) {
  at <- function(tau) {
    w <- solve(v + tau^2 * shape)
    covariance <- solve(t(x) %*% w %*% x + precision)
    mean <- covariance %*% t(x) %*% w %*% y
    list(mean = c(mean), covariance = covariance, w = w, ln = 0.5 * c(determinant(w)$modulus + determinant(covariance)$modulus - t(y) %*% w %*% (y - x %*% mean)))
  }
  top <- at(0.3)$ln
  mass <- function(f, to = upper) integrate(Vectorize(function(tau) { a <- at(tau); exp(a$ln - top) * prior(tau) * f(a, tau) }), 0, to, rel.tol = 1e-9, abs.tol = 0)$value
  total <- mass(function(a, tau) 1)
  function(f, ...) mass(f, ...) / total
}
root <- function(f, range) uniroot(f, range, tol = 1e-10, extendInt = "yes")$root
# `given` returns the mean and the SD of a quantity at one tau.
report <- function(path, average, given, moments = TRUE) {
  quantile <- function(p) root(function(q) average(function(a, tau) with(given(a, tau), pnorm(q, mean, sd))) - p, c(-1, 1))
  if (moments) {
    centre <- average(function(a, tau) given(a, tau)$mean)
    expect(paste0(path, ".mean"), centre)
    expect(paste0(path, ".sd"), sqrt(average(function(a, tau) with(given(a, tau), sd^2 + (mean - centre)^2))))
  }
  expect(paste0(path, ".ci"), quantile(0.025), quantile(0.975))
  quantile
}
combination <- function(c, new = 0) function(a, tau) list(mean = sum(c * a$mean), sd = sqrt(c(c %*% a$covariance %*% c) + new * tau^2))
tau_quantile <- function(average) function(p) exp(root(function(u) average(function(a, tau) 1, exp(u)) - p, c(-3, -1)))
pairwise <- function(d, precision, prior, x = matrix(1, nrow(d)), ...) model(c(d$yi), x, diag(c(d$vi), nrow(d)), diag(nrow(d)), precision, prior, ...)

d <- counts("aspirin.csv", "OR")
average <- pairwise(d, 1 / 16, function(tau) dnorm(tau, 0, 0.5))
command("bayes aspirin.csv --threshold 0.9")
quantile <- report("effect", average, combination(1))
height <- function(q) average(function(a, tau) with(combination(1)(a, tau), dnorm(q, mean, sd)))
below <- root(function(p) height(quantile(p)) - height(quantile(p + 0.95)), c(0.02, 0.045))
expect("effect.shortest", quantile(below), quantile(below + 0.95))
expect("effect.probability_above", average(function(a, tau) with(combination(1)(a, tau), pnorm(log(0.9), mean, sd, lower.tail = FALSE))))
invisible(report("predictive", average, combination(1, 1)))
invisible(report("studies.5.shrunken", average, function(a, tau) {
  b <- d$vi[6] / (d$vi[6] + tau^2)
  list(mean = b * a$mean + (1 - b) * d$yi[6], sd = sqrt(b * tau^2 + b^2 * c(a$covariance)))
}))
expect("tau.mean", average(function(a, tau) tau))
expect("tau.ci", sapply(c(0.025, 0.975), tau_quantile(average)))
expect("tau.shortest", 0, tau_quantile(average)(0.95))

priors <- list("half-cauchy:0.3" = function(tau) dcauchy(tau, 0, 0.3), "log-normal:-1.28,0.87" = function(tau) dlnorm(tau, -1.28, 0.87), uniform = function(tau) 1)
for (name in names(priors)) {
  average <- pairwise(d, 0, priors[[name]])
  command("bayes aspirin.csv --effect-prior flat --tau-prior", name)
  invisible(report("effect", average, combination(1)))
  expect("tau.median", tau_quantile(average)(0.5))
}
command("bayes kidney-stones.csv --effect-prior flat --tau-prior half-cauchy:0.3")
invisible(report("effect", pairwise(counts("kidney-stones.csv", "OR"), 0, priors[[1]]), combination(1), FALSE))
expect("effect.sd", "null")
command("bayes aspirin.csv --where \"n1 = 615\" --tau-prior uniform:2")
invisible(report("effect", pairwise(d[1, ], 1 / 16, function(tau) 1, upper = 2), combination(1)))

d <- counts("bcg.csv", "RR")
x <- cbind(1, d$latitude - mean(d$latitude), d$year - mean(d$year))
average <- pairwise(d, diag(c(4, 0, 0)), function(tau) dnorm(tau, 0, 0.5), x)
command("bayes bcg.csv --measure rr --moderators \"latitude + year\" --effect-prior normal:0,0.5")
invisible(report("effect", average, combination(c(1, 0, 0))))
invisible(report("coefficients.0", average, combination(c(1, -mean(d$latitude), -mean(d$year)))))
invisible(report("coefficients.1", average, combination(c(0, 1, 0))))

s <- fixture("diabetes.csv")
first <- match(s$study, s$study)
rest <- which(first != seq_along(first))
x <- model.matrix(~ relevel(factor(s$treatment), "placebo"))[, -1]
same <- outer(first[rest], first[rest], "==")
variance <- s$sd^2 / s$n
average <- model(s$mean[rest] - s$mean[first[rest]], x[rest, ] - x[first[rest], ], diag(variance[rest]) + same * variance[first[rest]], (same + diag(length(rest))) / 2, diag(9), function(tau) dnorm(tau))
command("bayes diabetes.csv --tau-prior half-normal:1 --effect-prior normal:0,1")
invisible(report("comparisons.1", average, combination(c(1, 0, -1, rep(0, 6)))))
expect("tau.median", tau_quantile(average)(0.5))

# The model of NICE's Technical Support Document 2. Each gap is about four Monte Carlo errors of the two runs together.
sampled <- function(arms, family, random) {
  text <- paste0("model {
    for (j in 1:rows) { ", family, " eta[j] <- base[study[j]] + d[t[j]] - d[t[first[j]]] + random * (u[j] - u[first[j]]); u[j] ~ dnorm(0, 2 / tau^2) }
    for (i in 1:max(study)) { base[i] ~ dnorm(0, 1e-4) }
    d[1] <- 0; for (i in 2:max(t)) { d[i] ~ dnorm(0, 1 / 16) }
    tau ~ dnorm(0, 4) T(0,)
  }")
  data <- c(arms, list(rows = nrow(arms), first = match(arms$study, arms$study), random = random))
  run <- jags.model(textConnection(text), data, list(.RNG.name = "base::Mersenne-Twister", .RNG.seed = 1, tau = 0.5), quiet = TRUE)
  update(run, 5000, progress.bar = "none")
  as.matrix(coda.samples(run, c("d", "tau", "fitted"), 600000, 10, progress.bar = "none"))
}
near <- function(path, value, gap) cat("  ", path, " ", paste(sprintf("%.4f", value), collapse = " "), " ±", gap, "\n", sep = "")
s <- fixture("smoking.csv")
arms <- data.frame(study = as.integer(factor(s$study)), t = as.integer(relevel(factor(s$treatment), "no_contact")), y = s$events, size = s$n)
deviance <- function(p) 2 * sum(dbinom(arms$y, arms$size, arms$y / arms$size, log = TRUE) - dbinom(arms$y, arms$size, p, log = TRUE))
for (random in 1:0) {
  draws <- sampled(arms, "y[j] ~ dbin(fitted[j], size[j]); logit(fitted[j]) <- eta[j];", random)
  fitted <- draws[, grep("fitted", colnames(draws))]
  command("bayes smoking.csv --likelihood binomial --reference no_contact", if (!random) "--tau-prior none" else "")
  near("comparisons.1.mean", mean(draws[, "d[2]"]), 0.015)
  near("comparisons.1.sd", sd(draws[, "d[2]"]), 0.012)
  if (random) near("tau.median", median(draws[, "tau"]), 0.008)
  residual <- mean(apply(fitted, 1, deviance))
  near("sampling.residual_deviance", residual, 0.5)
  near("sampling.dic", 2 * residual - deviance(colMeans(fitted)), 1)
}
arms <- with(fixture("warfarin.csv"), data.frame(study = rep(seq_along(time1), 2), t = rep(1:2, each = length(time1)), y = c(events2, events1), size = c(time2, time1)))
draws <- sampled(arms, "y[j] ~ dpois(fitted[j] * size[j]); log(fitted[j]) <- eta[j];", 1)
command("bayes warfarin.csv --likelihood poisson")
near("effect.mean", mean(draws[, "d[2]"]), 0.015)
near("effect.sd", sd(draws[, "d[2]"]), 0.012)
near("tau.median", median(draws[, "tau"]), 0.015)
