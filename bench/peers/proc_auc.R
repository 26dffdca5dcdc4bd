# Prints pROC's median seconds for an AUC with its DeLong interval, then the interval's low end, the AUC and the high end.
# The file holds the scores and then the labels, as doubles.
suppressMessages(library(pROC))
path <- commandArgs(trailingOnly = TRUE)[1]
rows <- matrix(readBin(path, "double", file.size(path) / 8), ncol = 2)
seconds <- numeric(3)
for (run in seq_along(seconds)) {
  seconds[run] <- system.time(
    interval <- ci.auc(roc(rows[, 2], rows[, 1], levels = 0:1, direction = ">"), method = "delong")
  )[["elapsed"]]
}
cat(sprintf("%.17g", c(median(seconds), interval)))
