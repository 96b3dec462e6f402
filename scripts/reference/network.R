# Networks, as multivariate models with the full covariance matrix of all contrasts.
source("scripts/reference/common.R")
begin("network", 1e-6)

# Each study's arms against its first. `extra` is the covariance that a shared SD adds, over the product of the effects.
contrasts <- function(arms, extra = function(study) 0) {
  names <- sort(unique(arms$treatment))
  blocks <- lapply(split(arms, factor(arms$study, unique(arms$study))), function(s) {
    y <- s$y[-1] - s$y[1]
    x <- t(sapply(2:nrow(s), function(i) (names == s$treatment[i]) - (names == s$treatment[1])))
    list(y = y, x = x, v = diag(s$v[-1], nrow(s) - 1) + s$v[1] + extra(s) * outer(y, y), study = s$study[-1], design = rep(paste(sort(s$treatment), collapse = " "), nrow(s) - 1))
  })
  part <- function(name) unname(lapply(blocks, `[[`, name))
  list(y = unlist(part("y")), x = do.call(rbind, part("x")), v = bldiag(part("v")), study = unlist(part("study")), design = unlist(part("design")))
}
fit <- function(d, x, ...) {
  rows <- data.frame(row = factor(seq_along(d$y)), study = d$study)
  rma.mv(d$y, d$v, mods = x, intercept = FALSE, random = ~ row | study, data = rows, rho = 0.5, ..., control = list(optimizer = "nlm", gradtol = 1e-10, steptol = 1e-12, ndigit = 15))
}
check <- function(arguments, d) {
  for (method in c("REML", "ML")) {
    f <- fit(d, d$x[, -1], method = method)
    command("network", arguments, "--tau2", tolower(method))
    expect("heterogeneity.q", f$QE)
    expect("heterogeneity.tau2", f$tau2)
    # The first comparisons are those of the first treatment against the others.
    for (i in seq_along(f$beta)) {
      expect(sprintf("random.comparisons.%d.estimate", i - 1), -f$beta[i])
      expect(sprintf("random.comparisons.%d.se", i - 1), f$se[i])
    }
  }
  apart <- do.call(cbind, lapply(unique(d$design), function(design) d$x * (d$design == design)))
  apart <- apart[, qr(apart)$pivot[seq_len(qr(apart)$rank)]]
  own <- fit(d, apart)
  residual <- function(x) {
    w <- solve(d$v + own$tau2 * (outer(d$study, d$study, "==") + diag(length(d$y))) / 2)
    e <- d$y - x %*% solve(t(x) %*% w %*% x, t(x) %*% w %*% d$y)
    c(t(e) %*% w %*% e)
  }
  command("network", arguments)
  expect("heterogeneity.within_designs.q", own$QE)
  expect("heterogeneity.design_by_treatment.q", residual(d$x[, -1]) - residual(apart))
}

s <- fixture("smoking.csv")
added <- 0.5 * ave(s$events == 0, s$study, FUN = any)
check("smoking.csv", contrasts(transform(s, y = log((events + added) / (n - events + added)), v = 1 / (events + added) + 1 / (n - events + added))))
s <- fixture("diabetes.csv")
check("diabetes.csv", contrasts(transform(s, y = mean, v = sd^2 / n)))
df <- ave(s$n - 1, s$study, FUN = sum)
pooled <- sqrt(ave((s$n - 1) * s$sd^2, s$study, FUN = sum) / df)
j <- exp(lgamma(df / 2) - lgamma((df - 1) / 2)) / sqrt(df / 2)
check("diabetes.csv --measure smd", contrasts(transform(s, y = j * mean / pooled, v = 1 / n), function(study) 1 / (2 * sum(study$n))))
