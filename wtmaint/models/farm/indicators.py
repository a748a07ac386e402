"""The figures of each episode that stand in the summary beside its cost."""

import math

import numpy as np

from wtmaint.models.farm.horizon import EndCharges
from wtmaint.models.farm.keys import FarmKeys
from wtmaint.models.farm.records import CHECK, INSPECTION, RENEWAL, REPAIR, SERVICE, Parameters
from wtmaint.models.farm.state import CAUSES, Entry, Farm
from wtmaint.numerics.arrays import Floats

DIRECT = (Entry.VESSEL_COST, Entry.CHARTER_FEES, Entry.PARTS_COST, Entry.SALARIES)
FURTHER_OPEX = (Entry.SAILING_COST, Entry.PORT_COST, Entry.STOCK_COST, Entry.FIXED_COST)


def indicators(charges: EndCharges, farms: Farm, vessel_names: list[str]) -> dict[str, Floats]:
    """Valid once an episode is over. Counts are per year, and downtime per turbine per year."""
    params = charges.params
    costs = farms.today["costs"]
    downtime = farms.today["downtime"]
    fleet = farms.fleet
    years = params.days / 365

    def total(field: str, kind: int) -> Floats:
        return np.asarray(farms.tasks[field][:, params.tasks["kind"] == kind].sum(axis=1))

    def of(*entries: Entry) -> dict[str, Floats]:
        return {entry.name.lower(): costs[:, entry] for entry in entries}

    due = total("hours_due", SERVICE)
    found = {
        **availabilities(params, farms),
        "direct_cost": costs[:, DIRECT].sum(axis=1),
        **of(Entry.LOST_REVENUE, *DIRECT),
        "service_done": percent_left(due - total("hours_done", SERVICE), due),
        "failures": total("raised", REPAIR) / years,
        "renewals": total("finished", RENEWAL) / years,
    }
    for k, cause in enumerate(CAUSES):
        found[f"downtime_{cause}"] = downtime[:, k] / (years * params.turbines)
    for k, name in enumerate(vessel_names):
        found[f"use_{name}"] = 100 * fleet["days_used"][:, k] / fleet["days_present"][:, k].clip(1)
        if params.vessels["charter_days"][k]:
            found[f"charters_{name}"] = fleet["charters"][:, k] / years
    energy = farms.years["possible_energy"] - farms.years["lost_energy"]
    return found | {
        "opex": opex(farms),
        **of(*FURTHER_OPEX, Entry.SERVICE_BACKLOG, Entry.LEFT_BROKEN),
        "defects_found": total("defects_found", REPAIR) / years,
        "false_alarms": total("raised", CHECK) / years,
        "inspections": total("finished", INSPECTION) / years,
        "uncharged_repairs": charges.uncharged(farms),
        "energy_mwh": energy.sum(axis=1) / years,
        "undiscounted_opex": farms.years["opex"].sum(axis=1) / years,
    }


def availabilities(params: Parameters, farms: Farm) -> dict[str, Floats]:
    hours = 24 * params.days * params.turbines
    lost, possible = (farms.years[name].sum(axis=1) for name in ("lost_energy", "possible_energy"))
    return {
        "time_availability": percent_left(farms.today["downtime"].sum(axis=1), hours),
        "energy_availability": percent_left(lost, possible),
    }


def opex(farms: Farm) -> Floats:
    return np.asarray(farms.today["costs"][:, DIRECT + FURTHER_OPEX].sum(axis=1))


def unit_costs(scenario: FarmKeys, means: dict[str, float]) -> dict[str, float]:
    """Ratios of the indicators' means, since an episode with little output would swamp a mean."""
    curves = scenario.power_curves()
    turbines = scenario.all_assets()[: scenario.turbines]
    rated_kw = sum(curves.get(turbine.type, curves[None]).kilowatts.max() for turbine in turbines)
    sizes = {"opex_per_kw": float(rated_kw), "opex_per_mwh": round(means["energy_mwh"], 6)}
    bills = means["undiscounted_opex"]
    return {name: bills / size if size > 0 else math.nan for name, size in sizes.items()}


def percent_left(lost: Floats, whole: Floats | float) -> Floats:
    """100 where there is nothing to lose."""
    return np.asarray(100 - 100 * lost / np.maximum(whole, 1e-300))
