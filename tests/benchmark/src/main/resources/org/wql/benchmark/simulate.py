"""Simulates cases with SimPy. Prints the seconds that this took, and then each case's duration.

Arguments: the states and the transitions, as tab-separated files, and the number of cases.
"""
import csv
import math
import random
import sys
import time
from collections import defaultdict
from itertools import accumulate

import simpy


def rows(file):
    with open(file, encoding="utf-8") as lines:
        return list(csv.DictReader(lines, delimiter="\t"))


def sampler(mean, deviation):
    sigma = math.sqrt(math.log1p((deviation / mean) ** 2))
    mu = math.log(mean) - sigma**2 / 2
    return lambda: random.lognormvariate(mu, sigma)


durations, initial, regions, ways = {}, {}, defaultdict(list), defaultdict(list)
for row in rows(sys.argv[1]):
    if row["type"] == "Simple":
        durations[row["name"]] = sampler(float(row["time"]), float(row["deviation"]))
    elif row["type"] == "Initial":
        initial[row["parent"]] = row["name"]
    elif row["type"] == "Region":
        regions[row["parent"]].append(row["name"])
for row in rows(sys.argv[2]):
    ways[row["source"]].append((row["target"], float(row["probability"])))
choices = {state: ([w[0] for w in out], list(accumulate(w[1] for w in out))) for state, out in ways.items()}


def scope(env, name):
    state = initial[name]
    while state in choices:
        if state in durations:
            yield env.timeout(durations[state]())
        elif state in regions:
            yield env.all_of([env.process(scope(env, region)) for region in regions[state]])
        targets, shares = choices[state]
        state = targets[0] if len(targets) == 1 else random.choices(targets, cum_weights=shares)[0]


def cases(env, count, results):
    for _ in range(count):
        began = env.now
        yield from scope(env, "")
        results.append(env.now - began)


random.seed(1)
environment, results = simpy.Environment(), []
environment.process(cases(environment, int(sys.argv[3]), results))
started = time.perf_counter()
environment.run()
print(time.perf_counter() - started, *results)
