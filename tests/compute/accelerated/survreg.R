# Writes survreg.json: seeded tests, and what R's survival package makes of them.
#   Rscript tests/compute/accelerated/survreg.R > tests/compute/accelerated/survreg.json
# The bounds are roots of the profile likelihood, each point of which is a survreg fit.
library(survival)
set.seed(1979)
control <- survreg.control(maxiter = 500, rel.tolerance = 1e-13)

json <- function(x) {
  if (is.list(x) && !is.null(names(x)))
    return(paste0("{", paste0('"', names(x), '": ', sapply(x, json), collapse = ", "), "}"))
  if (is.list(x)) return(paste0("[", paste(sapply(x, json), collapse = ", "), "]"))
  if (is.character(x)) paste0('"', x, '"') else sprintf("%.12g", x)
}
items <- function(x) as.list(unname(x))
phi <- function(kinds, s) sapply(seq_along(kinds), function(j) switch(kinds[j],
  inverse_power = log(s[, j]), exponential = s[, j], 1 / (s[, j] + 273.15)))
eyring <- function(kinds, s) -rowSums(log(s[, kinds == "eyring", drop = FALSE] + 273.15))

# How a unit's life is seen: (start, end), with NA for an open side.
exact <- function(t) cbind(t, t)
stopped <- function(t) cbind(pmin(t, 2500), ifelse(t <= 2500, t, NA))
removed <- function(t) {
  out <- signif(t[sample(length(t))] * 1.5, 4)
  cbind(pmin(t, out), ifelse(t <= out, t, NA))
}
inspected <- function(t) {
  visits <- c(NA, 168, 500, 1000, 2000, 4000, NA)
  seen <- findInterval(t, visits[2:6], left.open = TRUE)
  cbind(visits[seen + 1], visits[seen + 2])
}
once <- function(t) {
  visit <- sample(c(200, 700, 2500), length(t), replace = TRUE)
  cbind(ifelse(t > visit, visit, NA), ifelse(t > visit, NA, visit))
}
mixed <- function(t) { seen <- inspected(t); odd <- seq(1, length(t), 2); seen[odd, ] <- stopped(t[odd]); seen }

case <- function(name, kinds, dist, stresses, scales, size, see, use) {
  stresses <- matrix(stresses, ncol = length(kinds), byrow = TRUE)
  use <- matrix(use, 1)
  level <- rep(seq_along(scales), each = size)
  seen <- see(signif(rweibull(length(level), 1.8, scales[level]), 4))
  y <- Surv(seen[, 1], seen[, 2], type = "interval2")
  x <- phi(kinds, stresses)[level, , drop = FALSE]
  known <- eyring(kinds, stresses)[level]
  fit <- function(formula, ...) survreg(formula, dist = dist, control = control, ...)
  top <- function(model) model$loglik[2]
  # Standardised, or survreg finds 1/T nearly singular.
  z <- scale(x)
  back <- rbind(c(1, -attr(z, "scaled:center") / attr(z, "scaled:scale")),
                cbind(0, diag(1 / attr(z, "scaled:scale"), ncol(z))))
  full <- fit(y ~ z + offset(known))
  beta <- c(back %*% coef(full))
  errors <- sqrt(diag(back %*% vcov(full)[seq_along(beta), seq_along(beta)] %*% t(back)))
  bounded <- function(estimate, step, profile, out = identity) {
    fall <- function(v) 2 * (top(full) - profile(v)) - qchisq(0.9, 1)
    root <- function(ends, way) uniroot(fall, estimate + step * ends, extendInt = way, tol = 1e-10)$root
    list(estimate = out(estimate), lower = out(root(c(-2, -1), "downX")), upper = out(root(1:2, "upX")))
  }
  from_use <- sweep(x, 2, phi(kinds, use))
  w <- scale(from_use, center = FALSE)
  at_use <- sum(beta * c(1, phi(kinds, use)))
  q <- if (dist == "weibull") log(-log(0.9)) else qnorm(0.1)
  b10 <- function(v) optimize(function(s) {
    held <- known + v - q * s
    top(fit(y ~ 0 + w + offset(held), scale = s,
            init = attr(w, "scaled:scale") * beta[-1]))
  }, full$scale * c(0.6, 1.8), maximum = TRUE, tol = 1e-8)$objective
  slope <- function(j) bounded(beta[j + 1], errors[j + 1], function(v) {
    held <- known + v * x[, j]
    rest <- z[, -j]
    top(if (length(rest)) fit(y ~ rest + offset(held)) else fit(y ~ offset(held)))
  })
  expect <- list(
    log_likelihood = top(full),
    intercept = list(estimate = beta[1]),
    slopes = lapply(seq_along(kinds), slope),
    sigma = bounded(log(full$scale), 0.1, function(v) top(fit(y ~ z + offset(known), scale = exp(v))), exp),
    standard_errors = list(intercept = errors[1], slopes = items(errors[-1]),
                           sigma = full$scale * sqrt(tail(diag(vcov(full)), 1))),
    use = list(lives = list(bounded(at_use + q * full$scale, 0.2, b10, function(v) exp(v + eyring(kinds, use))))))
  if (!identical(see, once)) {
    failing <- level %in% level[!is.na(seen[, 2])]
    free <- top(fit(y[failing] ~ factor(level[failing])))
    own <- lapply(unique(level[failing]), function(j) fit(y[level == j] ~ 1))
    test <- function(gain, df) list(statistic = 2 * gain, degrees_of_freedom = df,
                                    p_value = pchisq(2 * gain, df, lower.tail = FALSE))
    expect$common_shape_test <- test(sum(sapply(own, top)) - free, length(own) - 1)
    expect$relationship_test <- test(free - top(full), length(scales) - length(beta))
    expect$levels <- lapply(seq_along(scales), function(j) {
      model <- own[unique(level[failing]) == j]
      if (!length(model)) return(list(failure_count = 0))
      list(separate = list(scale = exp(unname(coef(model[[1]]))), sigma = model[[1]]$scale))
    })
  }
  levels <- lapply(seq_along(scales), function(j) {
    start <- seen[level == j, 1]; end <- seen[level == j, 2]
    start[is.na(start)] <- 0
    between <- which(start < end)
    list(stresses = items(stresses[j, ]), sample = list(
      failures = items(end[which(start == end)]), suspensions = items(start[is.na(end)]),
      intervals = lapply(items(between), function(i) list(start = start[i], end = end[i]))))
  })
  json(list(name = name, source = paste("R survival", packageVersion("survival")),
            request = list(relationships = items(kinds), distribution = dist, levels = levels,
                           use_stresses = items(use)), expect = expect))
}

hot <- c(110, 130, 150, 170)
lives <- c(3500, 1600, 800, 400)
two <- c(100, 20, 100, 40, 130, 20, 130, 40, 115, 30)
cases <- unlist(lapply(c("weibull", "lognormal"), function(dist) c(
  case("complete", "arrhenius", dist, hot, lives, 6, exact, 80),
  case("a level with no failure", "arrhenius", dist, c(40, hot[-1]), c(1e6, lives[-1]), 8, stopped, 60),
  case("random removals", "eyring", dist, hot, lives, 10, removed, 80),
  case("inspections", "inverse_power", dist, c(10, 14, 20, 28), lives, 12, inspected, 6),
  case("one look at each unit", "exponential", dist, hot, lives, 25, once, 95),
  case("two stresses, mixed censoring", c("eyring", "inverse_power"), dist, two,
       c(2800, 1000, 1200, 450, 1100), 10, mixed, c(80, 15)))))
cat("[\n", paste(cases, collapse = ",\n "), "\n]\n")
