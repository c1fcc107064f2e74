# Writes survfit.json: seeded samples, and survival::survfit's reliabilities for them.
# Rscript survfit.R, in this folder.
library(survival)
library(jsonlite)
set.seed(1)

record <- function(name, sample, fit, times, age = NULL) {
  found <- summary(fit, times = times)
  list(
    name = unbox(name), sample = sample, age = unbox(if (is.null(age)) 0 else age),
    times = found$time, reliabilities = found$surv
  )
}

right_censored <- function(name, size, digits, late = 0, age = NULL) {
  entry <- round(runif(size, 0, 60) * (runif(size) < late), digits)
  life <- entry + round(rweibull(size, 1.5, 80), digits) + 1
  removal <- entry + round(runif(size, 0, 200), digits) + 1
  time <- pmin(life, removal)
  failed <- life <= removal
  count <- sample(1:3, size, replace = TRUE)
  sample <- list(
    failures = time[failed], failure_counts = count[failed], failure_entries = entry[failed],
    suspensions = time[!failed], suspension_counts = count[!failed],
    suspension_entries = entry[!failed]
  )
  from <- if (is.null(age)) 0 else age
  kept <- time > from
  fit <- survfit(Surv(pmax(entry, from)[kept], time[kept], failed[kept]) ~ 1, weights = count[kept])
  record(name, sample, fit, sort(unique(c(time[kept], time[kept] - 0.25))), age)
}

# Each unit is inspected every 20 hours from its own first inspection, and lost at random.
inspected <- function(name, size, firsts) {
  first <- firsts[sample.int(length(firsts), size, replace = TRUE)]
  life <- rweibull(size, 1.5, 80)
  last <- first + 20 * sample(1:6, size, replace = TRUE)
  end <- first + 20 * pmax(0, ceiling((life - first) / 20))
  failed <- life <= last
  start <- ifelse(failed, pmax(end - 20, 0), last)
  sample <- list(intervals = data.frame(start, end)[failed, ], suspensions = last[!failed])
  rownames(sample$intervals) <- NULL
  fit <- survfit(Surv(start, ifelse(failed, end, NA), type = "interval2") ~ 1)
  case <- record(name, sample, fit, sort(unique(end[failed])))
  # survfit stops up to 0.002 short of the maximum, so its self-consistency steps are carried on.
  cells <- c(case$times, Inf)
  holds <- outer(start, cells, "<") & outer(ifelse(failed, end, Inf), cells, ">=")
  mass <- -diff(c(1, case$reliabilities, 0))
  pull <- function(mass) colMeans(holds / drop(holds %*% mass))
  for (round in 1:30000) mass <- mass * pull(mass) * (mass > 1e-4)
  stopifnot(max(pull(mass)) < 1 + 1e-9) # the Kuhn-Tucker conditions
  converged <- head(1 - cumsum(mass), -1)
  stopifnot(max(abs(converged - case$reliabilities)) < 0.002)
  case$reliabilities <- converged
  case
}

cases <- list(
  right_censored("random suspensions", 25, 2),
  right_censored("ties of failures and suspensions", 60, -1),
  right_censored("late entry", 40, 1, late = 0.6),
  right_censored("late entry with ties", 60, -1, late = 0.6),
  right_censored("late entry, given an age", 40, 0, late = 1, age = 40.5),
  inspected("one schedule of inspections", 50, 20),
  inspected("two schedules of inspections", 60, c(10, 20))
)
lines <- vapply(cases, function(case) as.character(toJSON(case, digits = NA)), "")
writeLines(c("[", paste0(lines, c(rep(",", length(lines) - 1), "")), "]"), "survfit.json")
