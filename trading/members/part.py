from exchange.parts import Part
from trading.members.admission import ADMISSION

PART = Part(name="members", procedures=[ADMISSION])
