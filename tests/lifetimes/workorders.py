"""Made-up work orders whose truth is known: from a farm's simulated events, or drawn directly."""

import numpy as np
import pandas as pd

import wtmaint

NEW = pd.Timestamp("2012-01-01")


def exported(events):
    """One episode's events as work orders, each with the visits up to the one that finished it."""
    events = events[events["turbine"].notna()].fillna({"component": "service"})
    for hour in ("from_hour", "until_hour"):
        events[hour] = NEW + pd.to_timedelta(24 * events["day"] + events[hour], unit="h")
    place = ["turbine", "component"]
    visits = events[events["event"] != "failure"].sort_values("from_hour")
    visits["finished"] = visits["finished"].astype(bool)
    visits["number"] = visits.groupby(place)["finished"].cumsum() - visits["finished"]
    jobs = visits.groupby([*place, "number"]).agg(
        began=("from_hour", "min"),
        ended=("until_hour", "max"),
        is_done=("finished", "any"),
        hours=("hours", "sum"),
        technicians=("technicians", "first"),
        vessel=("vessel", "first"),
        parts=("cost", "sum"),
    )
    failures = events.loc[events["event"] == "failure", [*place, "from_hour"]]
    failures["number"] = failures.groupby(place).cumcount()
    orders = failures.merge(jobs.reset_index(), how="outer")
    orders["raised"] = orders["from_hour"].fillna(orders["began"])
    table = pd.DataFrame(
        {
            "Turbine": [f"T{number:02}" for number in orders["turbine"]],
            "Order type": np.where(orders["component"] == "service", "service", "corrective"),
            "Component": orders["component"],
            "Raised": orders["raised"].dt.floor("min"),
            "Finished": orders["ended"].where(orders["is_done"].eq(True)).dt.floor("min"),
            "Work (h)": orders["hours"].round(2),
            "Technicians": orders["technicians"],
            "Vessel": orders["vessel"],
            "Material cost": orders["parts"].round(2),
        }
    )
    return table.sort_values("Raised", ignore_index=True)


def simulated(scenario, changes):
    run = wtmaint.simulate(scenario, "on-failure", set=changes, episodes=2, trace=1, threads=1)
    return exported(run.tables["events"])


def turbines(count, days_apart=0):
    """A register of turbines alone."""
    dates = NEW + pd.to_timedelta(days_apart * np.arange(count), unit="D")
    return pd.DataFrame({"turbine": [f"T{k + 1:02}" for k in range(count)], "commissioned": dates})


def drawn(register, until, modes, seed=0):
    """A log, in which `modes` gives each name's effect, shape and scale in years."""
    random = np.random.default_rng(seed)
    rows = []
    for turbine, new in register[["turbine", "commissioned"]].drop_duplicates().to_numpy():
        years = (pd.Timestamp(until) - new).days / 365
        for name, (effect, shape, scale) in modes.items():
            draws = random.exponential(
                size=int(3 * max(years / scale, (years / scale) ** shape)) + 20
            )
            if effect == "repair":
                ages = scale * draws.cumsum() ** (1 / shape)
            else:
                ages = (scale * draws ** (1 / shape)).cumsum()
            rows += [(turbine, name, new, 365 * age) for age in ages[ages < years]]
    log = pd.DataFrame(rows, columns=["turbine", "component", "date", "days"])
    log["date"] += pd.to_timedelta(log.pop("days") // 1, unit="D")
    return log.sort_values("date", ignore_index=True)
