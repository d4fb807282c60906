"""Rates: angular velocity, Euler rates, and integrating them."""

from msgspec.structs import replace

from rotascope.core.arrays import Array
from rotascope.core.rotation import Rotation
from rotascope.labs.entry import Entry
from rotascope.labs.lab import Lab
from rotascope.labs.rates import drift, velocity
from rotascope.labs.rates.state import DURATION_S, Rates
from rotascope.picture.picture import Picture
from rotascope.picture.vectors import length, triple, unit


class RatesLab(Lab[Rates]):
    name, title, state_type = "rates", "Rates", Rates

    def picture(self, state: Rates, time: float) -> Picture:
        return velocity.picture(state.velocity, time) if state.mode == "velocity" else drift.picture(state.drift, time)

    def pose(self, state: Rates, time: float) -> Rotation:
        return velocity.pose(state.velocity, time) if state.mode == "velocity" else drift.pose(state.drift, time)

    def duration(self, state: Rates) -> float:
        return DURATION_S

    def rest_time(self, state: Rates) -> float:
        return DURATION_S * (0.15 if state.mode == "velocity" else 0.8)

    def keeps_time(self, state: Rates) -> bool:
        return True

    def adopt(self, state: Rates, entry: Entry) -> Rates:
        return replace(state, mode="velocity", velocity=replace(state.velocity, start=entry))

    def drag(self, state: Rates, handle: str, amount: Array) -> Rates:
        """The tip of ω, which keeps its speed. ω is constant in both sets of axes, so the start pose converts it."""
        before = state.velocity
        omega = unit(amount) * length(before.rates_deg_s)
        rates = before.start.rotation.inv().apply(omega) if before.given == "body" else omega
        return replace(state, velocity=velocity.with_rates(before, triple(rates)))
