from exchange.mail.correspondence import CORRESPONDENCE
from exchange.mail.letters import deliver
from exchange.parts import Part

PART = Part(name="mail", procedures=[CORRESPONDENCE], subscribers={"mail.queued": deliver})
