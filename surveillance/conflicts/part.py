from exchange.parts import Part
from surveillance.conflicts.procedure import CONFLICT
from surveillance.conflicts.services import send_decision

PART = Part(name="conflicts", procedures=[CONFLICT], subscribers={"resolution.printed": send_decision})
