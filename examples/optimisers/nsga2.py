"""Cost against r1, by pymoo's NSGA-II on the scorer's keys. Needs `pip install pymoo`."""

from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.core.problem import Problem
from pymoo.optimize import minimize

import frccp_fast as frccp

instance = frccp.generate(projects=3, tasks=10, seed=1)
scorer = frccp.Scorer(instance)


class CostAndRisk(Problem):
    def _evaluate(self, keys, out):
        out["F"] = scorer.score_keys(keys)[:, [0, 2]] * [1, -1]


problem = CostAndRisk(n_var=scorer.key_count, n_obj=2, xl=0, xu=1)
front = minimize(problem, NSGA2(pop_size=100), ("n_gen", 60), seed=1)

for keys in front.X[front.F[:, 0].argsort()]:
    plan = frccp.Plan.from_fractions(instance, scorer.decode(keys))
    scores = frccp.score(instance, plan)
    print(f"cost {scores.cost:.2f}  r1 {scores.r1:.4f}")
