# Effects, pooling, exact inference and p-values.
source("scripts/reference/common.R")
begin("pool", 1e-7)

studies <- function(arguments, d) {
  command("effects", arguments)
  expect("studies.*.estimate", d$yi)
  expect("studies.*.variance", d$vi)
}
for (m in list(c("or", "OR"), c("rr", "RR"), c("rd", "RD"))) {
  studies(paste("stroke.csv --convention metafor --measure", m[1]), counts("stroke.csv", m[2]))
}
studies("stroke.csv --measure arcsine", counts("stroke.csv", "AS", add = 0))
studies("magnesium.csv --measure or-peto", counts("magnesium.csv", "PETO", add = 0))
for (m in list(c("md", "MD"), c("smd", "SMD"), c("rom", "ROM"))) {
  studies(paste("dentifrice.csv --measure", m[1]), means("dentifrice.csv", m[2]))
}
g <- fixture("one-group.csv")
one <- function(measure, d) studies(paste("one-group.csv --convention metafor --measure", measure), d)
one("proportion", escalc("PR", xi = g$events, ni = g$n))
one("proportion-logit", escalc("PLO", xi = g$events, ni = g$n))
one("proportion-arcsine", escalc("PAS", xi = g$events, ni = g$n, add = 0))
one("rate", escalc("IR", xi = g$events, ti = g$time))
one("rate-log", escalc("IRLN", xi = g$events, ti = g$time))
one("mean", escalc("MN", mi = g$mean, sdi = g$sd, ni = g$n))
one("correlation", escalc("COR", ri = g$r, ni = g$n))
one("correlation-z", escalc("ZCOR", ri = g$r, ni = g$n))

sets <- list(
  "bcg.csv --measure rr" = counts("bcg.csv", "RR"),
  "catheters.csv --measure or" = counts("catheters.csv", "OR"),
  "anaesthesia.csv --measure smd" = means("anaesthesia.csv", "SMD"),
  "writing.csv" = given("writing.csv")
)
for (set in names(sets)) {
  d <- sets[[set]]
  for (code in names(estimators)) {
    fit <- rma(yi, vi, data = d, method = estimators[code], control = tight)
    command("pool", set, "--convention metafor --tau2", code)
    pooled("random", fit)
    expect("random.prediction", predict(fit)$pi.lb, predict(fit)$pi.ub)
    expect("heterogeneity.tau2", fit$tau2)
    expect("heterogeneity.tau2_se", fit$se.tau2)
    expect("heterogeneity.i2", fit$I2 / 100)
  }
  fit <- rma(yi, vi, data = d, test = "knha", level = 90, control = tight)
  command("pool", set, "--convention metafor --interval hksj --level 90")
  pooled("random", fit)
  pooled("fixed", rma(yi, vi, data = d, method = "FE", level = 90))
  expect("heterogeneity.q", fit$QE)
  expect("heterogeneity.tau2_ci", unlist(confint(fit, control = list(tol = 1e-13))$random[1, 2:3]))
  fit <- rma(yi, vi, data = d, control = tight)
  command("pool", set, "--convention metafor --tau2-interval profile")
  expect("heterogeneity.tau2_ci", unlist(confint(fit, type = "PL", control = list(tol = 1e-13))$random[1, 2:3]))
  out <- leave1out(fit)
  command("leave-one-out", set, "--convention metafor")
  expect("leave_one_out.*.random.estimate", out$estimate)
  expect("leave_one_out.*.heterogeneity.tau2", out$tau2)

  # The profile likelihood of the mean, by direct search.
  height <- function(mu) optimize(function(t) sum(dnorm(d$yi, mu, sqrt(d$vi + t^2), log = TRUE)), c(0, 5), maximum = TRUE, tol = 1e-12)$objective
  mu <- c(rma(yi, vi, data = d, method = "ML", control = tight)$beta)
  drop <- function(x) 2 * (height(mu) - height(x))
  limit <- function(far) uniroot(function(x) drop(x) - qchisq(0.95, 1), sort(c(mu, mu + far)), tol = 1e-13)$root
  command("pool", set, "--convention metafor --interval profile")
  expect("random.ci", limit(-3), limit(3))
  expect("random.p", pchisq(drop(0), 1, lower.tail = FALSE))
}

for (name in c("catheters.csv", "stroke.csv", "epidural.csv", "bcg.csv")) {
  d <- fixture(name)
  for (m in c("OR", "RR", "RD")) {
    fit <- rma.mh(ai = events1, n1i = n1, ci = events2, n2i = n2, data = d, measure = m, correct = FALSE, drop00 = c(TRUE, FALSE))
    command("pool", name, "--measure", tolower(m))
    pooled("fixed", fit)
    if (m == "OR") {
      expect("table_tests.cmh.q", fit$MH)
      expect("table_tests.breslow_day.q", fit$BD)
      expect("table_tests.tarone.q", fit$TA)
    }
  }
  command("pool", name, "--fixed peto")
  pooled("fixed", rma.peto(ai = events1, n1i = n1, ci = events2, n2i = n2, data = d))

  # Exact inference from the whole distribution of the total, convolved term by term in logarithms.
  ln_sum <- function(x) if (length(x)) max(x) + log(sum(exp(x - max(x)))) else -Inf
  null <- 0
  least <- 0
  for (i in seq_len(nrow(d))) {
    events <- d$events1[i] + d$events2[i]
    x <- max(0, events - d$n2[i]):min(events, d$n1[i])
    terms <- outer(null, dhyper(x, d$n1[i], d$n2[i], events, log = TRUE), "+")
    null <- c(tapply(terms, row(terms) + col(terms), ln_sum))
    least <- least + x[1]
  }
  s <- least + seq_along(null) - 1 - sum(d$events1)
  law <- function(theta) exp(null + theta * s - ln_sum(null + theta * s))
  root <- function(f) uniroot(f, c(-5, 5), tol = 1e-14)$root
  tail <- function(theta, side, own) sum(law(theta) * ((side * s > 0) + own * (s == 0)))
  for (own in c(1, 0.5)) {
    command("pool", name, "--fixed", if (own == 1) "exact" else "mid-p")
    expect("fixed.estimate", root(function(theta) sum(s * law(theta))))
    expect("fixed.ci", sapply(c(1, -1), function(side) root(function(theta) tail(theta, side, own) - 0.025)))
    expect("fixed.p", if (own == 1) exp(ln_sum(null[null <= null[s == 0] + 1e-7])) else 2 * min(tail(0, 1, own), tail(0, -1, own)))
  }
}

d <- fixture("warfarin.csv")
for (m in c("IRR", "IRD")) {
  command("pool warfarin.csv --measure", tolower(m))
  pooled("fixed", rma.mh(x1i = events1, t1i = time1, x2i = events2, t2i = time2, data = d, measure = m))
  pooled("random", rma(x1i = events1, t1i = time1, x2i = events2, t2i = time2, data = d, measure = m, control = tight))
}
fit <- glm(cbind(events1, events2) ~ 1, offset = log(time1 / time2), family = binomial, data = d, control = list(epsilon = 1e-14))
command("pool warfarin.csv --fixed conditional")
expect("fixed.estimate", coef(fit))
expect("fixed.se", sqrt(vcov(fit)))

d <- fixture("aspirin-pvalues.csv")
command("pvalues aspirin-pvalues.csv")
expect("methods.*.p", metap::sumlog(d$p)$p, metap::sumlog(1 - d$p)$p, metap::minimump(d$p)$p, metap::sumz(d$p)$p,
  metap::sumz(d$p, sqrt(d$n))$p, metap::sump(d$p)$p, metap::logitp(d$p)$p, pcauchy(mean(qcauchy(1 - d$p)), lower.tail = FALSE))
