# Writes survdiff.json: seeded lots and modes, with what R's survival package makes of them.
# Run it from this folder: Rscript survdiff.R
library(survival)
library(jsonlite)
set.seed(14)

families <- c(weibull = "weibull", lognormal = "lognormal", loglogistic = "loglogistic",
  exponential = "exponential", normal = "gaussian", logistic = "logistic",
  smallest_extreme_value = "extreme")

# Each unit's life lies between `low` and `high`; NA stands for no end.
recorded <- function(lives, scheme) {
  if (scheme == "inspected") {
    high <- ceiling(lives / 30) * 30
    return(data.frame(low = ifelse(high > 180, 180, ifelse(high == 30, NA, high - 30)),
      high = ifelse(high > 180, NA, high)))
  }
  stops <- switch(scheme, complete = Inf, stopped = 130, random = round(runif(length(lives), 40, 250)))
  data.frame(low = pmin(lives, stops), high = ifelse(lives <= stops, lives, NA))
}

as_sample <- function(units) {
  exact <- which(units$low == units$high)
  wide <- setdiff(which(!is.na(units$high)), exact)
  list(failures = I(units$low[exact]), suspensions = I(units$low[is.na(units$high)]),
    intervals = data.frame(start = replace(units$low, is.na(units$low), 0), end = units$high)[wide, ])
}

fitted <- function(formula, units, family) {
  survreg(update(Surv(low, high, type = "interval2") ~ 1, formula), units, dist = families[[family]],
    control = survreg.control(rel.tolerance = 1e-12, maxiter = 200))
}
value <- function(...) fitted(...)$loglik[2]

comparison <- function(family, scheme) {
  lot <- rep(1:3, c(9, 14, 11))
  units <- cbind(recorded(ceiling(rweibull(34, 2.5, c(100, 140, 115)[lot])), scheme), lot = factor(lot))
  common <- fitted(~lot, units, family)
  own <- sum(sapply(split(units, lot), function(part) value(~1, part, family)))
  ages <- ifelse(is.na(units$high), units$low, units$high)
  list(distribution = family, scheme = scheme, samples = unname(lapply(split(units, lot), as_sample)),
    shape_deviance = 2 * (own - common$loglik[2]), scale_deviance = 2 * diff(common$loglik),
    sigma = common$scale, shifts = unname(coef(common)[-1]),
    errors = unname(sqrt(diag(vcov(common)))[2:3]),
    log_rank = survdiff(Surv(ages, !is.na(units$high)) ~ lot)$chisq,
    first_lot = sapply(names(families), function(one) value(~1, units[lot == 1, ], one), simplify = FALSE))
}

# Without ties, the score test of Cox's model is the log-rank test, and it allows late entry.
late_entry <- function() {
  lot <- rep(1:3, 15)
  entries <- round(runif(45, 0, 60) * (runif(45) < 0.6), 3)
  lives <- round((entries^2 + rexp(45) * c(100, 140, 115)[lot]^2)^0.5, 4)
  failed <- lives <= 160
  ends <- pmin(lives, 160)
  list(log_rank = coxph(Surv(entries, ends, failed) ~ factor(lot))$score,
    samples = lapply(1:3, function(one) list(
      failures = I(ends[lot == one & failed]), failure_entries = I(entries[lot == one & failed]),
      suspensions = I(ends[lot == one & !failed]), suspension_entries = I(entries[lot == one & !failed]))))
}

modes <- function(family) {
  each <- round(cbind(rweibull(30, 1.2, 250), rweibull(30, 5, 130)), 1)
  units <- recorded(pmin(each[, 1], each[, 2]), "random")
  mode <- c("a", "b")[apply(each, 1, which.min)]
  fits <- lapply(c("a", "b"), function(one) fitted(~1, transform(units, high = ifelse(mode == one, high, NA)), family))
  list(distribution = family, sample = c(as_sample(units), list(failure_modes = mode[!is.na(units$high)])),
    mu = sapply(fits, coef), sigma = sapply(fits, `[[`, "scale"),
    reliability_at_90 = prod(sapply(fits, function(fit) 1 - psurvreg(90, coef(fit), fit$scale, fit$dist))))
}

schemes <- c("complete", "stopped", "random", "inspected")
line <- function(case) toJSON(case, digits = 12, auto_unbox = TRUE, dataframe = "rows")
block <- function(cases) paste0("[\n", paste(sapply(cases, line), collapse = ",\n"), "\n]")
comparisons <- Map(comparison, rep(names(families), each = 2), rep(schemes, length.out = 14))
writeLines(gsub(',"_row":"[0-9]+"', "", paste0('{"comparisons": ', block(comparisons), ',\n"late_entry": ', line(late_entry()),
  ',\n"modes": ', block(lapply(names(families), modes)), "}")), "survdiff.json")
