# Run by desolve.ts, in the folder that holds the built library and the inputs.
#   match ERROR           prints the quickest method and setting within that error, and its error
#   time METHOD SETTING   prints milliseconds for one solve
library(deSolve)
dyn.load(paste0("variants", .Platform$dynlib.ext))

read_doubles <- function(file) readBin(file, "double", file.size(file) / 8)
inputs <- read_doubles("inputs.bin")
reference <- read_doubles("reference.bin")
invisible(.C("take_inputs", inputs))
start <- c(inputs[1:5], numeric(276))
days <- seq_along(reference) - 1

# The setting is the step of rk4, and the relative tolerance of the other methods.
incidence <- function(method, setting) {
  control <- if (method == "rk4") {
    list(method = rkMethod("rk4"), hini = setting)
  } else {
    list(method = method, rtol = setting, atol = 1e-3)
  }
  model <- list(y = start, times = days, func = "derivatives", parms = NULL, dllname = "variants")
  states <- do.call(ode, c(model, list(initfunc = NULL), control))
  c(0, diff(states[, length(start) + 1]))
}

milliseconds <- function(method, setting, batches) {
  seconds <- replicate(batches, sum(system.time(for (i in 1:4) incidence(method, setting))[1:2]))
  1000 * min(seconds) / 4
}

loosest_match <- function(method, allowed) {
  for (setting in if (method == "rk4") 2^-(0:5) else 10^-seq(2, 10, 0.5)) {
    error <- max(abs(incidence(method, setting) - reference)) / max(reference)
    if (isTRUE(error <= allowed)) {
      return(data.frame(method, setting, error, time = milliseconds(method, setting, 2)))
    }
  }
}

args <- commandArgs(trailingOnly = TRUE)
if (args[1] == "match") {
  methods <- c("lsoda", "adams", "ode45", "rk4")
  found <- do.call(rbind, lapply(methods, loosest_match, as.numeric(args[2])))
  if (is.null(found)) stop("No method reaches that accuracy, so the two models differ.")
  best <- found[which.min(found$time), ]
  cat(best$method, best$setting, best$error)
} else {
  cat(milliseconds(args[2], as.numeric(args[3]), 9))
}
