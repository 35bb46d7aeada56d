# Prints the seconds that markovchain takes for the expected number of steps, and that number.
# Arguments: the states and the transitions, as tab-separated files.
suppressMessages(library(markovchain))
files <- commandArgs(trailingOnly = TRUE)
states <- read.delim(files[1])$name
transitions <- read.delim(files[2])

p <- matrix(0, length(states), length(states), dimnames = list(states, states))
p[cbind(transitions$source, transitions$target)] <- transitions$probability
p["end", "end"] <- 1
chain <- new("markovchain", transitionMatrix = p)

steps <- meanAbsorptionTime(chain)
seconds <- median(replicate(3, system.time(meanAbsorptionTime(chain))[["elapsed"]]))
cat(seconds, format(steps[["start"]], digits = 17), "\n")
