# Times DtD::BS_fit. Reads {equity, debt, rate, maturity} as four lines of numbers per series from standard input,
# and prints a line per method: its name, the median seconds per fit averaged over the series, and each sigma.
suppressMessages(library(DtD))
lines <- lapply(strsplit(readLines(file("stdin")), " "), as.numeric)
series <- split(lines, (seq_along(lines) - 1) %/% 4)
for (method in c("iterative", "mle")) {
  results <- sapply(series, function(rows) {
    run <- function() BS_fit(S = rows[[1]], D = rows[[2]], T. = rows[[4]], r = rows[[3]], dt = 1 / 252, method = method)
    sigma <- run()$ests[["vol"]]
    seconds <- replicate(5, { began <- Sys.time(); run(); as.numeric(Sys.time() - began, units = "secs") })
    c(median(seconds), sigma)
  })
  cat(method, sprintf("%.12g", c(mean(results[1, ]), results[2, ])), "\n")
}
