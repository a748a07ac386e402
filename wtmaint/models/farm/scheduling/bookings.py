"""What a visit books, and the limits on all the bookings together: U x <= C y.

A resource is offered by a trip: the seats of a boat in one shift, say. A trip that a booking uses
must be paid for. People are resources of trips that cost nothing.
"""

from collections.abc import Hashable, Sequence
from typing import NamedTuple

import numpy as np
from scipy import sparse

from wtmaint.numerics.arrays import Floats, Ints

NO_BOOKING = 0
"""The number of the booking that a wait has."""


class Trip(NamedTuple):
    name: Hashable
    cost: float = 0.0
    craft: int = 1
    """How many alike there are. A pool of people is one."""


class Resource(NamedTuple):
    trip: Trip
    name: Hashable
    capacity: int


class Booking(NamedTuple):
    """A team's place on a vessel, on whichever of its craft."""

    vessel: int
    craft: int
    """How many there are to choose from."""
    start: int
    """The minute at which the team is on the turbine."""
    team: int
    uses: tuple[tuple[Resource, int], ...]
    route: Trip | None = None
    """The trip on which the way from one team's turbine to the next must be allowed for."""


class Resources:
    """The limits as matrices. A choice is a booking on one craft.

    With `pooled`, the craft of a vessel count as one large one, which relaxes the limits.
    """

    def __init__(self, bookings: Sequence[Booking], pooled: bool = False) -> None:
        counts = np.array([1 if pooled else booking.craft for booking in bookings])
        self.first_choice: Ints = np.append(0, counts.cumsum())
        """[booking], with one entry more."""
        self.booking_of: Ints = np.arange(len(bookings)).repeat(counts)
        """[choice]"""
        self.craft_of: Ints = np.arange(counts.sum()) - self.first_choice[self.booking_of]
        """[choice]"""

        # Hashing a resource is slow, so it is done once for all craft.
        numbers: dict[Resource, int] = {}
        entries = [
            (row, numbers.setdefault(resource, len(numbers)), amount)
            for row, booking in enumerate(bookings)
            for resource, amount in booking.uses
        ]
        rows, columns, amounts = np.array(entries, np.int64).reshape(-1, 3).T
        trips = {trip: k for k, trip in enumerate(dict.fromkeys(each.trip for each in numbers))}
        trip_of = np.array([trips[each.trip] for each in numbers], np.int64)
        alike = np.array([trip.craft for trip in trips], np.int64)
        copies = np.ones_like(alike) if pooled else alike
        first_trip = copies.cumsum() - copies
        first_copy = copies[trip_of].cumsum() - copies[trip_of]

        self.trip_of: Ints = first_trip[trip_of].repeat(copies[trip_of]) + counting(copies[trip_of])
        """[resource]"""
        self.capacity: Ints = np.array([each.capacity for each in numbers], np.int64).repeat(
            copies[trip_of]
        )
        """[resource]"""
        self.trip_costs: Floats = np.array([trip.cost for trip in trips], float).repeat(copies)
        self.kind_of: Ints = np.arange(len(trips)).repeat(copies)
        """[trip]: its number where the craft are pooled."""
        self.most_trips: Ints = (alike // copies).repeat(copies)

        craft = counting(counts[rows])
        rows, columns, amounts = (each.repeat(counts[rows]) for each in (rows, columns, amounts))
        resources = first_copy[columns] + craft % copies[trip_of][columns]
        shape = (len(self.booking_of), len(self.capacity))
        self.uses = sparse.csr_array((amounts, (self.first_choice[rows] + craft, resources)), shape)
        """U, as [choice, resource]."""
        self.offers = sparse.csr_array(
            (self.capacity, (np.arange(len(self.capacity)), self.trip_of)),
            (len(self.capacity), len(self.trip_costs)),
        )
        """C, as [resource, trip]."""

    def choices(self, bookings: Ints) -> Ints:
        """Those of these bookings, end to end."""
        counts = np.diff(self.first_choice)[bookings]
        return np.asarray(self.first_choice[bookings].repeat(counts) + counting(counts))


def counting(counts: Ints) -> Ints:
    """From 0 up to each count, end to end: [2, 3] gives [0, 1, 0, 1, 2]."""
    return np.asarray(np.arange(counts.sum()) - (counts.cumsum() - counts).repeat(counts))
