# Times an R peer: `peers.R TASK FILE` prints the seconds for a data set, then the answers.
arguments <- commandArgs(trailingOnly = TRUE)
table <- read.csv(arguments[2])
suppressMessages(library(metafor))

# The best of a few runs of `work` on every data set. One that fails to converge answers NaN.
timed <- function(work, width = 1, runs = 3) {
  sets <- if (is.null(table$set)) list(table) else split(table, table$set)
  attempt <- function(d) tryCatch(work(d), error = function(e) rep(NaN, width))
  seconds <- Inf
  for (run in seq_len(runs)) {
    start <- Sys.time()
    answers <- lapply(sets, attempt)
    seconds <- min(seconds, as.numeric(Sys.time() - start, units = "secs"))
  }
  c(seconds / length(sets), unlist(answers))
}

# Only the fit is timed; the contrasts and their covariance are made beforehand.
network <- function() {
  first <- match(table$study, table$study)
  rest <- which(first != seq_along(first))
  variance <- table$sd^2 / table$n
  indicators <- model.matrix(~ factor(table$treatment))[, -1]
  y <- table$mean[rest] - table$mean[first[rest]]
  x <- indicators[rest, ] - indicators[first[rest], ]
  v <- diag(variance[rest]) + outer(first[rest], first[rest], "==") * variance[first[rest]]
  d <- data.frame(row = factor(rest), study = first[rest])
  timed(function(.) with(rma.mv(y, v, mods = x, intercept = FALSE, random = ~ row | study, rho = 0.5, data = d), c(tau2, beta)), runs = 10)
}

tasks <- list(
  cox = function() {
    library(survival)
    timed(function(d) coef(coxph(Surv(time, event) ~ drug + x0 + x1 + x2 + x3 + x4 + strata(study), d)))
  },
  logistic = function() timed(function(d) coef(glm(event ~ drug + x0 + x1 + x2 + x3 + x4 + factor(study), binomial, d))[2:7], runs = 2),
  network = network,
  regression = function() timed(function(d) with(rma(y, v, mods = ~ x1 + x2 + x3, data = d), c(tau2, beta)), runs = 2),
  reml = function() timed(function(d) with(rma(d$y, d$v), c(tau2, beta)), 2)
)
cat(sprintf("%.15g", tasks[[arguments[1]]]()), "\n")
