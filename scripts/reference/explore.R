# Meta-regression, subgroups, influence and small-study effects.
source("scripts/reference/common.R")
begin("explore", 1e-7)

bcg <- counts("bcg.csv", "RR")
writing <- given("writing.csv")
regress <- function(arguments, fit) {
  command("regress", arguments)
  expect("coefficients.*.estimate", fit$beta)
  expect("coefficients.*.se", fit$se)
  expect("coefficients.*.p", fit$pval)
  expect("moderator_test.statistic", fit$QM)
  expect("moderator_test.p", fit$QMp)
  expect("residual.q", fit$QE)
  expect("residual.tau2", fit$tau2)
  expect("residual.i2", fit$I2 / 100)
  if (fit$method != "FE") {
    expect("residual.tau2_se", fit$se.tau2)
    expect("r2", fit$R2 / 100)
  }
}
for (code in c(names(estimators), "none")) {
  fit <- rma(yi, vi, mods = ~ latitude + allocation, data = bcg, method = c(estimators, none = "FE")[code], control = tight)
  regress(paste('bcg.csv --measure rr --moderators "latitude + allocation" --tau2', code), fit)
}
regress('writing.csv --moderators "length * grade" --interval hksj', rma(yi, vi, mods = ~ length * grade, data = writing, test = "knha", control = tight))
regress('writing.csv --moderators "length:grade"', rma(yi, vi, mods = ~ length:grade, data = writing, control = tight))
fit <- rma(yi, vi, mods = ~ latitude + relevel(factor(allocation), "random"), data = bcg, test = "knha", control = tight)
regress(paste('bcg.csv --measure rr --moderators "latitude + allocation" --baseline allocation=random --interval hksj',
  '--contrast "allocation=alternate - 0.5 * allocation=systematic" --predict "latitude=30, allocation=systematic"'), fit)
expect("residual.tau2_ci", unlist(confint(fit, control = list(tol = 1e-13))$random[1, 2:3]))
expect("term_tests.1.p", anova(fit, btt = 3:4)$QMp)
expect("contrasts.0.p", anova(fit, X = c(0, 0, 1, -0.5))$pval)
expect("predictions.0.ci", with(predict(fit, newmods = c(30, 0, 1)), c(ci.lb, ci.ub)))
expect("predictions.0.prediction", with(predict(fit, newmods = c(30, 0, 1)), c(pi.lb, pi.ub)))
expect("studies.*.fitted", fitted(fit))
expect("studies.*.hat", hatvalues(fit))

# All 720 permutations; 20,000 shuffles estimate this p with an SE under 0.0036.
fit <- rma(yi, vi, mods = ~ latitude, data = bcg[1:6, ], method = "DL")
others <- paste(sprintf('--exclude "%s"', bcg$study[-(1:6)]), collapse = " ")
command("regress bcg.csv --measure rr --moderators latitude --tau2 dl --permutations 20000", others)
expect("moderator_test.permutation_p", permutest(fit, exact = TRUE, progbar = FALSE)$QMp, "± 0.011")

groups <- lapply(split(bcg, bcg$allocation), function(d) rma(yi, vi, data = d, control = tight))
means <- sapply(groups, coef)
errors <- sapply(groups, function(fit) fit$se)
command("pool bcg.csv --measure rr --subgroup allocation --subgroup-order alternate,random,systematic")
expect("subgroups.levels.*.random.estimate", means)
expect("subgroups.random_test.q", rma(means, sei = errors, method = "FE")$QE)
expect("subgroups.trend.random.p", rma(means, sei = errors, mods = 1:3, method = "FE")$QMp)
expect("subgroups.partition.explained.q", rma(yi, vi, mods = ~ allocation, data = bcg, method = "FE")$QM)
command("pool bcg.csv --measure rr --subgroup allocation --subgroup-tau2 common")
expect("subgroups.random_test.q", rma(yi, vi, mods = ~ allocation, data = bcg, control = tight)$QM)
command("leave-one-out bcg.csv --measure rr --group allocation")
expect("leave_one_out.*.random.estimate", sapply(names(groups), function(g) coef(rma(yi, vi, data = bcg[bcg$allocation != g, ], control = tight))))
command("cumulative bcg.csv --measure rr --order year")
expect("cumulative.*.fixed.estimate", cumul(rma.mh(ai = events1, n1i = n1, ci = events2, n2i = n2, data = bcg, measure = "RR"), order = bcg$year)$estimate)

sets <- list("bcg.csv --measure rr" = bcg, "writing.csv" = writing, "magnesium.csv --measure or" = counts("magnesium.csv", "OR"))
for (set in names(sets)) {
  d <- sets[[set]]
  fit <- rma(yi, vi, data = d, control = tight)
  command("influence", set)
  found <- influence(fit)$inf
  for (key in list(c("rstudent", "rstudent"), c("dffits", "dffits"), c("cook", "cook.d"), c("covratio", "cov.r"), c("hat", "hat"))) {
    expect(paste0("influence.*.", key[1]), found[[key[2]]])
  }
  expect("influence.*.shrunken.estimate", blup(fit)$pred)
  expect("influence.*.shrunken.se", blup(fit)$se)
  pdf(NULL)
  found <- baujat(rma(yi, vi, data = d, method = "FE"))
  expect("influence.*.baujat_x", found$x)
  expect("influence.*.baujat_y", found$y)

  command("bias", set)
  expect("egger.p", regtest(fit, model = "lm")$pval)
  expect("egger_random.p", rma(yi, vi, mods = sqrt(vi), data = d, control = tight)$QMp)
  expect("begg.kendall_tau", ranktest(fit)$tau)
  expect("begg.p", ranktest(fit)$pval)
  filled <- trimfill(fit)
  expect("trim_and_fill.missing", filled$k0)
  expect("trim_and_fill.side", filled$side)
  expect("trim_and_fill.random.estimate", filled$beta, "± 0.00001")
  expect("fail_safe.rosenthal", fsn(yi, vi, data = d)$fsnum)
  expect("fail_safe.rosenberg", fsn(yi, vi, data = d, type = "Rosenberg")$fsnum)
}
n <- d$n1 + d$n2
events <- d$events1 + d$events2
v <- d$n1 * d$n2 / n * events * (n - events) / (n * (n - 1))
expect("harbord.p", coef(summary(lm((d$events1 - events * d$n1 / n) / sqrt(v) ~ sqrt(v))))[1, 4])
expect("peters.p", coef(summary(lm(d$yi ~ I(1 / n), weights = events * (n - events) / n)))[2, 4])
