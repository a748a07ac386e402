"""Print ReLife's seconds and answers: for a Weibull fit to a file, and for an age replacement."""

import json
import statistics
import sys
import timeit

import numpy as np
from relife.lifetime_models import Weibull
from relife.policies import AgeReplacementPolicy

ages, status = np.loadtxt(sys.argv[1], delimiter=",", skiprows=1, unpack=True)
shape, scale, preventive, corrective = map(float, sys.argv[2:])


def fit():
    return Weibull().fit(ages, status == 1).get_params()[0]


def replace():
    policy, costs = (
        AgeReplacementPolicy(Weibull(shape, 1 / scale)),
        {"cp": preventive, "cf": corrective},
    )
    age = policy.compute_optimal_ar(**costs)
    return policy.asymptotic_expected_equivalent_annual_cost(ar=age, **costs)


found = {
    work.__name__: (float(work()), statistics.median(timeit.repeat(work, number=1, repeat=9)))
    for work in (fit, replace)
}
print(json.dumps(found))
