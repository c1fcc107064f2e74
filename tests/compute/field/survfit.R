# Writes survfit.json: fleets, with the mean cumulative function and its robust standard error.
# Run it in this folder: Rscript survfit.R
library(survival)
set.seed(15)

fleet <- function(size, rate, digits) {
  systems <- lapply(seq_len(size), function(id) {
    end <- round(runif(1, 8, 30), digits)
    count <- rpois(1, rate * end * rgamma(1, 2, 2))
    ages <- sort(unique(round(end * runif(count)^0.6, digits)))
    list(end = end, repair_times = I(ages[ages > 0]))
  })
  spells <- do.call(rbind, lapply(seq_len(size), function(id) {
    system <- systems[[id]]
    stops <- unique(c(system$repair_times, system$end))
    data.frame(id, start = c(0, head(stops, -1)), stop = stops, event = stops %in% system$repair_times)
  }))
  fit <- survfit(Surv(start, stop, event) ~ 1, spells, id = id, robust = TRUE, ctype = 1)
  repairs <- fit$n.event > 0
  list(systems = systems, time = fit$time[repairs], systems_at_risk = fit$n.risk[repairs],
       estimate = fit$cumhaz[repairs], standard_error = fit$std.chaz[repairs])
}

fleets <- list(distinct_ages = fleet(6, 0.2, 3), tied_ages = fleet(25, 0.2, 0), rare_repairs = fleet(30, 0.02, 1))
writeLines(jsonlite::toJSON(fleets, auto_unbox = TRUE, digits = 12), "survfit.json")
