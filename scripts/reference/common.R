# Writes reference values in the format of fixtures/README.md.
suppressMessages(library(metafor))
options(warn = -1)

fixture <- function(name) read.csv(file.path("fixtures", name), stringsAsFactors = FALSE)
begin <- function(name, tolerance) {
  sink(file.path("fixtures/expected", paste0("r-", name, ".txt")))
  cat("# Written by scripts/reference/", name, ".R with metafor ", format(packageVersion("metafor")), ".\n", sep = "")
  relative(tolerance)
}
relative <- function(tolerance) cat("relative", format(tolerance, scientific = TRUE), "\n")
command <- function(...) cat(paste(...), "\n", sep = "")
expect <- function(path, ...) {
  values <- c(...)
  if (is.numeric(values)) values <- ifelse(is.finite(values), sprintf("%.11g", values), "null")
  cat("  ", paste(path, paste(values, collapse = " ")), "\n", sep = "")
}
pooled <- function(path, fit) {
  expect(paste0(path, ".estimate"), fit$beta)
  expect(paste0(path, ".se"), fit$se)
  expect(paste0(path, ".ci"), fit$ci.lb, fit$ci.ub)
  expect(paste0(path, ".p"), fit$pval)
}
tight <- list(threshold = 1e-13, tol = 1e-13, maxiter = 10000, stepadj = 0.5)
estimators <- c(reml = "REML", ml = "ML", pm = "PM", dl = "DL", ca = "HE", sj = "SJ", hs = "HS")

counts <- function(name, measure, ...) {
  d <- fixture(name)
  escalc(measure, ai = d$events1, n1i = d$n1, ci = d$events2, n2i = d$n2, data = d, ...)
}
means <- function(name, measure, ...) {
  d <- fixture(name)
  escalc(measure, m1i = d$mean1, sd1i = d$sd1, n1i = d$n1, m2i = d$mean2, sd2i = d$sd2, n2i = d$n2, data = d, ...)
}
given <- function(name) with(fixture(name), cbind(fixture(name), yi = estimate, vi = variance))
