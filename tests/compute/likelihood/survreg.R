# The values of survreg.json, from R's survival package. From the project's root:
#   Rscript tests/compute/likelihood/survreg.R > tests/compute/likelihood/survreg.json
library(survival)
library(jsonlite)
set.seed(4554)

families <- c(weibull = "weibull", lognormal = "lognormal", loglogistic = "loglogistic",
              exponential = "exponential", normal = "gaussian", logistic = "logistic",
              smallest_extreme_value = "extreme")

one_case <- function(name, design) {
  times <- round(rweibull(14, 3, 100), 1)
  stops <- switch(design, complete = Inf, failure = sort(times)[9], time = 100,
                  round(runif(14, 60, 160), 1))
  low <- pmin(times, stops)
  high <- ifelse(times <= stops, times, NA)
  if (design == "intervals") {
    grouped <- which(!is.na(high))[1:5]
    low[grouped] <- c(NA, floor(0.8 * times[grouped[-1]]))
    high[grouped] <- ceiling(1.1 * times[grouped])
  }
  fit <- survreg(Surv(low, high, type = "interval2") ~ 1, dist = families[[name]],
                 control = survreg.control(rel.tolerance = 1e-13))
  life <- predict(fit, data.frame(x = 1), type = "uquantile", p = 0.1, se.fit = TRUE)
  exact <- which(low == high)
  between <- setdiff(which(!is.na(high)), exact)
  sample <- list(failures = I(low[exact]), suspensions = I(low[is.na(high)]),
                 intervals = data.frame(start = ifelse(is.na(low), 0, low), end = high)[between, ])
  rownames(sample$intervals) <- NULL
  toJSON(list(distribution = name, design = design, sample = sample, mu = unname(coef(fit)),
              sigma = fit$scale, log_likelihood = fit$loglik[1], life = unname(life$fit),
              life_error = unname(life$se.fit)), auto_unbox = TRUE, digits = I(11))
}

cases <- outer(names(families), c("complete", "failure", "time", "random", "intervals"),
               Vectorize(one_case))
cat("[", paste(cases, collapse = ",\n"), "]\n", sep = "\n")
