from exchange.parts import Part
from surveillance.inspections.procedures import DATA_REQUEST, INSPECTION

PART = Part(name="inspections", procedures=[INSPECTION, DATA_REQUEST])
