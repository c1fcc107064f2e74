# Seconds for survival's survreg.fit on the samples in a file of doubles: Rscript survreg.R FILE SIZE
library(survival)
arguments <- commandArgs(trailingOnly = TRUE)
size <- as.integer(arguments[2])
times <- matrix(readBin(arguments[1], "double", file.size(arguments[1]) / 8), nrow = size)
intercept <- matrix(1, size, 1, dimnames = list(NULL, "(Intercept)"))
control <- survreg.control()
fit <- function(lot) {
  survreg.fit(intercept, cbind(log(times[, lot]), 1), NULL, NULL, NULL, control,
              survreg.distributions$extreme, scale = 0, nstrat = 1, strata = 0)
}
first <- fit(1)
seconds <- system.time(for (lot in seq_len(ncol(times))) fit(lot))[["elapsed"]]
cat(seconds, format(exp(-first$coefficients[[2]]), digits = 15), "\n")
