from exchange.parts import Part
from surveillance.deals.ladder import propose_sanctions

PART = Part(name="deal-ladder", subscribers={"deal.outside-conditions": propose_sanctions})
