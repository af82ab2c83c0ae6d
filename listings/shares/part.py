from exchange.parts import Part
from listings.shares.procedures import BETA_REQUEST, XTEND_LISTING

PART = Part(name="shares", procedures=[BETA_REQUEST, XTEND_LISTING])
