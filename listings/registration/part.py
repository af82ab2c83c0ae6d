from exchange.parts import Part
from listings.registration.procedure import REGISTRATION

PART = Part(name="registration", procedures=[REGISTRATION])
