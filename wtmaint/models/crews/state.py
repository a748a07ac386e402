"""What changes in a batch of farms: the part that a policy sees, and the hidden part."""

from typing import NamedTuple

from wtmaint.numerics.arrays import Array, Bools, Floats, Ints, Keys


class ObservedState(NamedTuple):
    """What a policy sees in the morning. Times are in days."""

    day: Ints
    days_left: Ints
    access: Bools
    """[episode, days ahead]: whether crews can sail."""
    crew_work_left: Floats
    """[episode, crew]"""
    power: Array
    """[episode, days ahead, turbine]: the forecast, as a share of full power."""
    failed: Bools
    """[episode, turbine], as are all that follow."""
    work_left: Floats
    days_since_service: Array
    prognosis: Floats
    """Today's prognosis of the remaining life."""
    estimate: Floats
    """The filter's estimate of the remaining life, from all of this life's prognoses."""
    estimate_error: Floats
    """The standard error of that estimate."""


class HiddenState(NamedTuple):
    episode_key: Keys
    noise: Keys
    """[episode, turbine], as are the next four: the key of the turbine's daily draws."""
    lives: Ints
    """Its lives so far."""
    prognoses: Array
    """How many prognoses this life has had."""
    remaining_life: Floats
    error: Floats
    """The error of today's prognosis."""
    true_power: Array
    """[episode, days ahead, turbine]"""
