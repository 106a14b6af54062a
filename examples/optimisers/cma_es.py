"""The least cost, by CMA-ES on the scorer's keys and then a polish. Needs `pip install cma`."""

import cma

import frccp_fast as frccp

instance = frccp.generate(projects=3, tasks=10, seed=1)
scorer = frccp.Scorer(instance)

# Starts are whole periods, so steps that are too small change nothing.
options = {"popsize": 60, "maxfevals": 6000, "minstd": 0.03, "seed": 1, "verbose": -9}
search = cma.CMAEvolutionStrategy([0.5] * scorer.key_count, 0.25, options)
while not search.stop():
    keys = search.ask()
    search.tell(keys, scorer.score_keys(keys)[:, 0].tolist())

plan = frccp.Plan.from_fractions(instance, scorer.decode(search.result.xbest))
print(f"cost {frccp.score(instance, plan).cost:.2f}")
print(f"cost {frccp.polish(instance, plan).scores.cost:.2f} after the polish")
