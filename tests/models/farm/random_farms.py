"""Small, busy farms with every kind of vessel and job, and the weather that they all share."""

import numpy as np
from hypothesis import strategies as st

from tests.models.farm.by_hand import BLADES, CURVE

_CARRIERS = ["boat", "heli", "sov", "launch"]
_STAYERS = ["crane", "barge", "workboat", "tug", "none"]


def _spells(seed, values, shares):
    generator = np.random.default_rng(seed)
    lengths = generator.geometric(1 / 14, 2000)
    return generator.choice(values, len(lengths), p=shares).repeat(lengths)[:8760]


WINDS = _spells(1, [6, 11, 16, 22], [0.55, 0.3, 0.1, 0.05])
WAVES = _spells(2, [0.5, 1.3, 1.8, 4.0], [0.55, 0.25, 0.1, 0.1])


def _any(*values):
    return st.sampled_from(values)


def _keys(required=(), **optional):
    return st.fixed_dictionaries(dict(required), optional=optional)


def _with(fixed, *strategies):
    """The fixed keys, and those of each strategy."""
    return st.tuples(*strategies).map(
        lambda drawn: fixed | {key: value for keys in drawn for key, value in keys.items()}
    )


def _hire(may_finish=False):
    finish = {"finish_job": st.booleans()} if may_finish else {}
    charter = _keys(
        {"lead_days": _any(0, 3), "days": _any(4, 9), "fee": st.just(70)},
        retainer_per_year=st.just(365),
        **finish,
    )
    season = {"dates": _any("01-10..02-10", "12-20..01-25"), "mobilisation_fee": st.just(9)}
    return st.one_of(
        st.just({}),
        _keys({"charter": charter}, months=st.just("2..7")),
        _keys(season, **finish),
    )


_SHIFT = _any({"start": 5, "end": 17}, {"start": 9, "end": 24})
_COMMON = _keys({"count": _any(1, 2), "transfer_hours": _any(0, 0.3)}, wind_ms=st.just(20))
_PAID = {"day_rate": 100, "cost_per_hour": 10, "wave_m": 2}
_SEATS = _keys({"seats": _any(4, 7)}, teams=_any(1, 2))
_PORT_CALL = _any({"every_days": 7, "hours": 30}, {"every_days": 3, "hours": 4})


def _vessel(kind, *strategies, **fixed):
    return _with(_PAID | {"kind": kind} | fixed, _COMMON, *strategies)


_STAYS = _keys(stops_on_arrival=st.just(True))
_VESSELS = {
    "launch": _vessel("daughter", _SEATS, mother="sov", wave_m=1.5),
    "boat": _vessel("ctv", _SEATS, _hire(), _keys(shift=_SHIFT), speed_kmh=40, wave_m=1.5),
    "heli": _vessel(
        "helicopter", _SEATS, _keys(shift=_SHIFT, flights=_any(2, 3)), speed_kmh=200, wave_m=None
    ),
    "sov": _vessel(
        "sov",
        _keys({"technicians": _any(12, 14)}, shifts=_any(2, 3), port_call=_PORT_CALL),
        _hire(),
    ),
    "workboat": _vessel("ctv", _hire(may_finish=True), _STAYS, one_job=True, speed_kmh=30),
    "crane": _vessel("crane", _hire(may_finish=True), _STAYS, around_the_clock=True, speed_kmh=9),
    "barge": _vessel("crane", _hire(may_finish=True), _keys(shift=_SHIFT)),
    "tug": _vessel("tug", _hire(may_finish=True), speed_kmh=7, tow_speed_kmh=3),
}


@st.composite
def _phase(draw, vessels=(*_CARRIERS, *_STAYERS)):
    names = draw(st.lists(_any(*vessels), min_size=1, max_size=3, unique=True))
    phase = {"vessel": names, "technicians": draw(_any(1, 2, 2.5, 4))}
    phase["hours"] = draw(_any(0.5, 2, 3.7, 9, 26))
    fits_a_window = phase["hours"] < 4 or set(names) <= {"crane", "tug", "none"}
    unbroken = {"unbroken": st.booleans()} if fits_a_window else {}
    return phase | draw(_keys(wind_ms=st.just(12), wave_m=st.just(1.0), **unbroken))


@st.composite
def _job(draw, may_tow=True):
    """Each phase has a name of its own, by which its events can be told apart."""
    if may_tow and draw(_any(False, False, True)):
        at_sea = st.lists(_phase(["tug"]) | _phase(), max_size=2)
        tow = {"vessel": "tug", "technicians": draw(_any(0, 2))}
        quay = _keys({"vessel": st.just("port"), "hours": _any(1, 20), "technicians": _any(2, 4)})
        in_port = draw(st.lists(quay, min_size=1, max_size=2))
        phases = [*draw(at_sea), tow | {"tow": "in"}, *in_port, tow | {"tow": "out"}, *draw(at_sea)]
        job = {}
    else:
        phases = draw(st.lists(_phase(), min_size=1, max_size=3))
        job = draw(_keys(stops=_any("work", "throughout")))
    job["phases"] = [phase | {"name": f"phase {k}"} for k, phase in enumerate(phases)]
    return job | {"parts": 100} | draw(_keys(priority=_any(-1, 1)))


_LAW = _any({"rate_per_year": 12}, {"life": {"shape": 3, "scale_days": 25}})
_STOCK = _keys(parts_lead_days=_any(0.4, 6), spares=_any(1, 2))
_WARNING = _any({"shape": 2, "scale_days": 8}, {"shape": 1, "scale_days": 20})
_SENSORS = _keys(
    {"detection": _any(0.7, 1), "false_alarms_per_year": _any(6, 0), "error_days": _any(4, 0)},
    cost_per_year=st.just(365),
    visit=_job(may_tow=False),
)
_INTERVAL = _any(
    {"every_months": 12},
    {"every_months": 6, "months": "1..3"},
    {"every_days": 150, "first_due": "01-20"},
    {"every_running_days": 200},
)


@st.composite
def _component(draw, name, may_warn):
    part = {"name": name} | draw(_with({}, _job(), _LAW, _STOCK, _keys(derate=_any(0, 0.4))))
    part |= draw(
        _any({}, {}, {"assembly": "drive"}, {"assembly": "drive", "renews_assembly": True})
    )
    if may_warn and draw(_any(True, True, False)):
        part |= draw(_keys({"warning": _WARNING}, monitoring=_SENSORS))
    if ("life" in part or "warning" in part) and draw(st.booleans()):
        return part | {"preventive": draw(_job())}
    return part if "warning" in part else part | draw(_keys(recurs=st.booleans()))


@st.composite
def _blades(draw):
    """They wear through in about two months."""
    severities = [{"damage": damage, "loss": damage / 10} | draw(_job()) for damage in (0.2, 0.6)]
    coating = {"c2": 5, "mean_rate_per_year": 6, "spread": 0.5}
    erosion = BLADES["erosion"] | {"coating": coating, "severities": severities}
    keys = draw(_with({}, _job(), _STOCK, _keys(derate=_any(0, 0.4))))
    return {"name": "blades", "erosion": erosion} | keys


@st.composite
def _inspections(draw, components):
    watched = [part["name"] for part in components if part.keys() & {"warning", "erosion"}]
    keys = _keys(
        {
            "components": st.lists(_any(*watched), min_size=1, unique=True),
            "every_months": _any(1, 2),
        },
        detection=st.just(0.7),
        months=st.just("1..6"),
    )
    count = draw(st.integers(0, 2)) if watched else 0
    return [
        draw(_with({"name": f"inspection {k}"}, _job(may_tow=False), keys)) for k in range(count)
    ]


@st.composite
def farms(draw, has_condition):
    """A scenario, but for its site's `weather`."""
    count = draw(st.integers(1, 4))
    components = [draw(_component(f"part {k}", has_condition)) for k in range(count)]
    if len(components) > 1 and draw(st.booleans()):
        components[1] |= {"stock": "part 0", "spares": 0, "parts_lead_days": 0}
    if has_condition and draw(_any(True, True, False)):
        components.append(draw(_blades()))
    services = [
        draw(_with({"name": f"service {k}"}, _job(), _INTERVAL, _keys(overdue_factor=st.just(1.5))))
        for k in range(draw(st.integers(0, 2)))
    ]
    scenario = {
        "model": "farm",
        "turbines": draw(st.integers(2, 6)),
        "seed": draw(st.integers(0, 99)),
        "site": {"power_curve": CURVE, "price_per_mwh": 100, "climate": {"rain_mm": 60}},
        "distance_km": draw(_any(10, 40)),
        "technicians": {"count": draw(_any(4, 9, [6, 4] * 6)), "cost_per_year": 365},
        "vessels": draw(_keys(_VESSELS)),
        "port": {"fee_per_day": 5, "fee_per_year": 365}
        | draw(_keys({"technicians": _any(4, 6)}, berths=st.just(2), shift=_SHIFT)),
        "components": components,
        "service": services,
        "holding_rate": 0.1,
        "fixed_costs": {"base": 365},
        "escalation": 0.1,
        **{key: draw(st.booleans()) for key in ("second_jobs", "part_shifts", "unbroken_window")},
    }
    of_the_grid = draw(_with({"name": "cable"}, _job(may_tow=False), _LAW))
    match draw(_any("alone", "shared asset", "layout")):
        case "shared asset":
            scenario["shared_assets"] = [of_the_grid | {"turbines": [1, 2]}]
        case "layout":
            scenario["layout"] = {"spacing_km": 2, "per_string": 2}
            components.append(of_the_grid | {"assets": ["array cable", "substation"]})
            components[-1] |= draw(_keys(derate=_any(0, 0.5)))
            if has_condition:
                components[-1] |= draw(_keys({"warning": _WARNING}, monitoring=_SENSORS))
    return scenario | {"inspections": draw(_inspections(components))}
