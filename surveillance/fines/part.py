from exchange.parts import Part
from surveillance.fines import services

PART = Part(
    name="fines",
    subscribers={"claim.settled": services.announce_paid, "claim.reopened": services.announce_reopened},
)
