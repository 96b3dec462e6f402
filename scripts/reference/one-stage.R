# One-stage models, against glm, lme4, nlme, MASS, ordinal and survival. Also makes up fixtures/patients*.csv.
source("scripts/reference/common.R")
suppressMessages({ library(lme4); library(survival) })

simulate <- function(name, designs) {
  trial <- function(i) {
    n <- 50 + 10 * i
    treatment <- sample(designs[[i]], n, replace = TRUE)
    d <- data.frame(study = paste("Trial", i), year = 2000 + 2 * i, treatment, age = round(rnorm(n, 50 + 2 * i, 9)), sex = sample(c("f", "m"), n, replace = TRUE))
    eta <- c(control = 0, drug = -0.6, diet = -0.3)[treatment] + rnorm(3, 0, 0.6)[factor(treatment)] + 0.03 * (d$age - 55) + 0.3 * (d$sex == "m")
    years <- round(runif(n, 0.5, 2), 2)
    event <- ceiling(rexp(n, exp(eta) / 20))
    cbind(d, score = round(eta + rnorm(n, 0, 0.6 + i / 5), 2), responded = rbinom(n, 1, plogis(eta)), attacks = rnbinom(n, 2, mu = 2 * years * exp(eta)), years,
      grade = findInterval(eta + rlogis(n), c(-1.5, 0, 1.5)) + 1, weeks = pmin(event, 30), died = as.integer(event <= 30))
  }
  write.csv(do.call(rbind, lapply(seq_along(designs), trial)), file.path("fixtures", name), row.names = FALSE, quote = FALSE)
  within(fixture(name), { centred <- age - ave(age, study); drug <- as.numeric(treatment == "drug"); half <- drug - 0.5 })
}
set.seed(7)
p <- simulate("patients.csv", rep(list(c("control", "drug")), 6))
q <- simulate("patients-three-arms.csv", list(c("control", "drug", "diet"), c("control", "drug"), c("diet", "drug"), c("control", "diet"), c("control", "drug", "diet")))

begin("one-stage", 1e-6)
exact <- glm.control(epsilon = 1e-14, maxit = 500)
term <- function(path, fit, name, sign = 1) {
  expect(paste0(path, ".estimate"), sign * (if (inherits(fit, "merMod")) fixef(fit) else coef(fit))[[name]])
  expect(paste0(path, ".se"), sqrt(as.matrix(vcov(fit))[name, name]))
}
arms <- function(name) with(fixture(name), data.frame(study = factor(rep(seq_along(n1), 2)), drug = rep(1:0, each = length(n1)), half = rep(c(0.5, -0.5), each = length(n1)), events = c(events1, events2), n = c(n1, n2)))
root <- function(f, from, to) uniroot(f, c(from, to), tol = 1e-12)$root

a <- arms("epidural.csv")
for (measure in c("or", "rr", "rd")) {
  family <- binomial(c(or = "logit", rr = "log", rd = "identity")[[measure]])
  refit <- function(formula, terms) glm(formula, family, a, control = exact, start = c(family$linkfun(0.3), rep(0, terms)))
  f <- refit(cbind(events, n - events) ~ study + drug, nlevels(a$study))
  command("one-stage epidural.csv --measure", measure)
  term("effect", f, "drug")
  expect("study_by_treatment.q", deviance(f))
  expect("study_by_treatment.df", df.residual(f))
}
a <- subset(arms("catheters.csv"), ave(events, study) > 0)
f <- glm(cbind(events, n - events) ~ study + drug, binomial, a, control = exact)
gap <- function(b) deviance(glm(cbind(events, n - events) ~ study + offset(b * drug), binomial, a, control = exact)) - deviance(f)
command("one-stage catheters.csv --interval profile")
expect("effect.ci", root(function(b) gap(b) - qchisq(0.95, 1), -4, coef(f)[["drug"]]), root(function(b) gap(b) - qchisq(0.95, 1), coef(f)[["drug"]], 1))
expect("effect.p", pchisq(gap(0), 1, lower.tail = FALSE))
w <- with(fixture("warfarin.csv"), data.frame(study = factor(rep(seq_along(time1), 2)), drug = rep(1:0, each = length(time1)), events = c(events1, events2), time = c(time1, time2)))
f <- glm(events ~ study + drug + offset(log(time)), poisson, w, control = exact)
command("one-stage warfarin.csv")
term("effect", f, "drug")
expect("study_by_treatment.q", deviance(f))
s <- fixture("smoking.csv")
f <- glm(cbind(events, n - events) ~ study + treatment, binomial, s, control = exact)
command("network smoking.csv --likelihood binomial")
term("fixed.comparisons.0", f, "treatmentind_counseling", -1)
expect("study_by_treatment.q", deviance(f))

patients <- function(...) command("one-stage patients.csv --model", ...)
patients("linear --outcome score --covariates sex --interactions age")
f <- lm(score ~ study + drug + sex + centred + drug:centred, p)
term("effect", f, "drug"); term("coefficients.0", f, "sexm"); term("coefficients.2", f, "drug:centred")
expect("effect.ci", confint(f)["drug", ])
patients("logistic --outcome responded --covariates age,sex")
f <- glm(responded ~ study + drug + age + sex, binomial, p, control = exact)
term("effect", f, "drug"); term("coefficients.0", f, "age")
patients("poisson --outcome attacks --exposure years")
term("effect", glm(attacks ~ study + drug + offset(log(years)), poisson, p, control = exact), "drug")
patients("negative-binomial --outcome attacks --exposure years --covariates age")
f <- MASS::glm.nb(attacks ~ study + drug + age + offset(log(years)), p, control = glm.control(epsilon = 1e-13, maxit = 100))
term("effect", f, "drug"); expect("dispersion", 1 / f$theta)
patients("ordinal --outcome grade --covariates age")
f <- ordinal::clm(factor(grade) ~ drug + centred, nominal = ~study, data = p, control = list(gradTol = 1e-10))
term("effect", f, "drug", -1); term("coefficients.0", f, "centred", -1)
for (ties in c("efron", "breslow", "exact")) {
  patients("cox --outcome died --time weeks --covariates sex --interactions age --ties", sub("exact", "discrete", ties))
  f <- coxph(Surv(weeks, died) ~ drug + sex + centred + drug:centred + strata(study), p, ties = ties, eps = 1e-11)
  term("effect", f, "drug"); term("coefficients.2", f, "drug:centred")
}
command("one-stage patients-three-arms.csv --model cox --outcome died --time weeks --covariates age")
f <- coxph(Surv(weeks, died) ~ treatment + age + strata(study), q, eps = 1e-11)
term("comparisons.0", f, "treatmentdiet", -1); term("comparisons.1", f, "treatmentdrug", -1)
command("effects patients.csv --model log-rank --outcome died --time weeks")
expect("studies.*.estimate", sapply(split(p, p$study), function(d) with(survdiff(Surv(weeks, died) ~ drug, d), (obs[2] - exp[2]) / var[2, 2])))
command("effects patients.csv --model logistic --outcome responded --covariates age,year")
expect("studies.*.se", sapply(split(p, p$study), function(d) sqrt(vcov(glm(responded ~ drug + age, binomial, d, control = exact))["drug", "drug"])))
command("effects patients-three-arms.csv --model linear --outcome score --covariates age")
expect("studies.*.estimate", unlist(lapply(split(q, q$study), function(d) {
  b <- c(0, coef(lm(score ~ age + treatment, d))[-(1:2)])
  unlist(lapply(2:length(b), function(i) b[i] - b[1:(i - 1)]))
})))

# The peers' optimisers and numerical second derivatives reach about four digits.
relative(5e-4)
mixed <- function(fit, name = "drug") { term("effect", fit, name); expect("tau2", VarCorr(fit)[[1]][1]) }
fine <- glmerControl("bobyqa", optCtrl = list(rhoend = 1e-10, maxfun = 1e6), tolPwrss = 1e-9)
command("one-stage bcg.csv --measure or --random")
mixed(glmer(cbind(events, n - events) ~ study + drug + (0 + half | study), arms("bcg.csv"), binomial, nAGQ = 25, control = fine))
patients("logistic --outcome responded --covariates age --random")
mixed(glmer(responded ~ study + drug + I(centred / 10) + (0 + half | study), p, binomial, nAGQ = 25, control = fine))
patients("poisson --outcome attacks --exposure years --random")
mixed(glmer(attacks ~ study + drug + offset(log(years)) + (0 + half | study), p, poisson, nAGQ = 25, control = fine))
command("one-stage catheters.csv --column events=events2 --column n=n2 --measure proportion-logit --random")
mixed(glmer(cbind(events, n - events) ~ (1 | study), subset(arms("catheters.csv"), drug == 0), binomial, nAGQ = 25, control = fine), "(Intercept)")
patients("linear --outcome score --covariates age --random")
mixed(lmer(score ~ study + drug + age + (0 + half | study), p))
patients("linear --outcome score --covariates age --residual by-study")
term("effect", nlme::gls(score ~ study + drug + age, p, weights = nlme::varIdent(form = ~ 1 | study)), "drug")
patients("linear --outcome score --covariates age --residual by-study --random")
f <- nlme::lme(score ~ study + drug + age, p, ~ 0 + half | study, weights = nlme::varIdent(form = ~ 1 | study))
expect("effect.estimate", nlme::fixef(f)[["drug"]]); expect("effect.se", sqrt(vcov(f)["drug", "drug"])); expect("tau2", nlme::getVarCov(f)[1])
command("one-stage patients-three-arms.csv --model linear --outcome score --random")
f <- lmer(score ~ study + treatment + (1 | study:treatment), q)
term("comparisons.1", f, "treatmentdrug", -1); expect("tau2", 2 * VarCorr(f)[[1]][1])

# The hypergeometric-normal model, by plain integration.
d <- subset(fixture("catheters.csv"), events1 + events2 > 0)
likelihood <- function(mean, tau) sum(sapply(seq_len(nrow(d)), function(i) with(d[i, ], {
  x <- max(0, events1 + events2 - n2):min(n1, events1 + events2)
  z <- seq(-8, 8, 0.05)
  terms <- exp(outer(mean + tau * z, x - events1) + rep(dhyper(x, n1, n2, events1 + events2, log = TRUE), each = length(z)))
  log(sum(0.05 * dnorm(z) * terms[, x == events1] / rowSums(terms)))
})))
top <- optim(c(-1, 0.7), function(b) -likelihood(b[1], b[2]), method = "BFGS", control = list(reltol = 1e-14), hessian = TRUE)
command("one-stage catheters.csv --likelihood hypergeometric --random --interval profile")
expect("effect.estimate", top$par[1]); expect("effect.se", sqrt(solve(top$hessian)[1, 1])); expect("tau2", top$par[2]^2)
drop <- function(f, range) -top$value - optimize(f, range, maximum = TRUE, tol = 1e-7)$objective - qchisq(0.95, 1) / 2
expect("effect.ci", sapply(c(-4, 1), function(end) root(function(b) drop(function(tau) likelihood(b, tau), c(0, 3)), min(end, top$par[1]), max(end, top$par[1]))))
expect("tau2_ci.1", root(function(tau) drop(function(b) likelihood(b, tau), c(-4, 1)), abs(top$par[2]), 3)^2)
