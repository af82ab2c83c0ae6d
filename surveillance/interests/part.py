from exchange.parts import Part

PART = Part(name="interests")
