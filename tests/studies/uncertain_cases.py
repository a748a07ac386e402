"""Scenarios whose results under uncertain inputs can be worked out by hand."""

import wtmaint


def uniform(low, high):
    return {"low": low, "high": high, "law": "uniform"}


def counting_farm(**keys):
    """Its cost is its fixed costs plus its number of failures, which is Poisson with mean 20."""
    curve = {"rated_kw": 1000, "cut_in_ms": 3, "rated_ms": 9, "cut_out_ms": 25}
    fuse = {"name": "fuse", "rate_per_year": 2, "hours": 0.01, "vessel": "none", "parts": 1}
    climate = {"wind_ms": 9, "wave_m": 1}
    return {
        "model": "farm",
        "turbines": 10,
        "years": 1,
        "site": {"climate": climate, "power_curve": curve, "price_per_mwh": 1e-9},
        "distance_km": 10,
        "technicians": {"count": 1},
        "vessels": {"boat": {"seats": 12, "speed_kmh": 50}},
        "components": [fuse],
        "fixed_costs": {"rent": 0},
    } | keys


REPAIR = "components.part.corrective.cost"
POLICIES = ["never", "calendar:interval=8"]
CHOICE = {
    "model": "replacement",
    "years": 10,
    "setup_cost": 0,
    "components": [
        {
            "name": "part",
            "life": {"shape": 3, "scale_months": 12},
            "preventive": {"cost": 10},
            "corrective": {"cost": 20},
        }
    ],
    "uncertain": {REPAIR: uniform(10, 40)},
}
"""Renewing by the calendar pays only if a repair is dear."""


def choice_by_hand():
    """The chance that renewing is best, and the value of knowing the cost of a repair.

    The saving of renewing is a straight line in that cost. So the loss from the choice that is
    best on average is a triangle, on the other side of the break-even point.
    """
    savings = []
    for cost in (10, 40):
        exact = wtmaint.solve(CHOICE, POLICIES, set={"uncertain": None, REPAIR: cost})["exact"]
        savings.append(exact[0] - exact[1])
    low, high = savings
    assert low < 0 < high
    return high / (high - low), min(low**2, high**2) / (high - low) / 2
