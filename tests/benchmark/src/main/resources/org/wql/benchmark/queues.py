"""Simulates a ward with SimPy. Prints the seconds that this took, and then each case's duration.

A case is triaged by a nurse and then holds a bay, in which a nurse's test runs beside the lab.
A doctor reviews it, and may send it back. Arguments: the states and the transitions, as
tab-separated files, the number of cases, the cases an hour, and the nurses, doctors and bays.
"""
import csv
import math
import random
import sys
import time

import simpy


def read(path):
    with open(path, newline="") as file:
        return list(csv.DictReader(file, delimiter="\t"))


def lognormal(state):
    mean, deviation = float(state["time"]), float(state["deviation"])
    variance = math.log1p((deviation / mean) ** 2)
    return math.log(mean) - variance / 2, math.sqrt(variance)


times = {s["name"]: lognormal(s) for s in read(sys.argv[1]) if float(s["deviation"]) > 0}
again = next(float(t["probability"]) for t in read(sys.argv[2])
             if (t["source"], t["target"]) == ("review", "workup"))
cases, rate = int(sys.argv[3]), float(sys.argv[4]) / 3600
env = simpy.Environment()
nurse, doctor, bay = (simpy.Resource(env, int(units)) for units in sys.argv[5:8])
durations = []


def step(name, resource):
    with resource.request() as request:
        yield request
        yield env.timeout(random.lognormvariate(*times[name]))


def case():
    arrival = env.now
    yield from step("triage", nurse)
    while True:
        with bay.request() as request:
            yield request
            lab = env.timeout(random.lognormvariate(*times["lab"]))
            yield from step("test", nurse)
            yield lab
        yield from step("review", doctor)
        if random.random() >= again:
            break
    durations.append(env.now - arrival)


def arrivals():
    for _ in range(cases):
        yield env.timeout(random.expovariate(rate))
        env.process(case())


random.seed(1)
env.process(arrivals())
start = time.perf_counter()
env.run()
print(time.perf_counter() - start)
print(*durations)
