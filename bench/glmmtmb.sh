#!/usr/bin/env bash
# Times the five lead-free fits of 2022-23 in glmmTMB and in policy/glmm, one
# after the other. It needs GNU time, and R with glmmTMB (Debian: r-cran-glmmtmb).
set -euo pipefail
cd "$(dirname "$0")/.."
corpus=${LEADOFF_CORPUS:-../shared/data}
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

theirs=$(Rscript - "$corpus/expected/glmm_design.csv.gz" <<'END'
suppressPackageStartupMessages(library(glmmTMB))
plays <- read.csv(commandArgs(TRUE)[1])
for (name in c("year", "outs", "balls", "strikes", "d", "runner", "pitcher", "catcher")) plays[[name]] <- factor(plays[[name]])
seconds <- function(yes, no, terms) {
  rows <- plays[plays$outcome %in% c(yes, no), ]
  rows$y <- rows$outcome %in% yes
  system.time(glmmTMB(reformulate(c("year", terms), "y"), rows, binomial, control = glmmTMBControl(parallel = 2)))[["elapsed"]]
}
count <- c("outs", "balls", "strikes", "d")
players <- c("speed", "arm", "(1|runner)", "(1|pitcher)", "(1|catcher)")
cat(seconds(c("PO+", "PO-"), c("NG", "GI", "SB+", "SB-"), c(count, "(1|pitcher)")) +
  seconds("PO+", "PO-", "(1|pitcher)") +
  seconds(c("GI", "SB+", "SB-"), "NG", c(count, players)) +
  seconds("GI", c("SB+", "SB-"), c(count, players)) +
  seconds("SB+", "SB-", players))
END
)

go test -c -o "$scratch/glmm.test" ./policy/glmm
ours=$(env time -f %M -o "$scratch/peak" "$scratch/glmm.test" -test.run '^$' -test.bench FiveFits -test.benchtime 3x | awk '/ns\/op/ { print $3 / 1e9 }')
awk -v theirs="$theirs" -v ours="$ours" '{
  printf "glmmTMB %.0f s, Leadoff %.1f s in %.0f MB: %.0f times faster\n", theirs, ours, $1 / 1000, theirs / ours
  exit !(theirs >= 10 * ours && $1 < 500000)
}' "$scratch/peak"
