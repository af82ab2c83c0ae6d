from exchange.mail.letters import deliver
from exchange.parts import Part

PART = Part(name="mail", subscribers={"mail.queued": deliver})
