from exchange.parts import Part
from surveillance.sanctions.procedure import ISSUER_SANCTION

PART = Part(name="sanctions", procedures=[ISSUER_SANCTION])
