import os
import tempfile

# Whatever venue the developer's environment points at, the tests never touch it.
for name in ("DATABASE_URL", "REDIS_URL", "EMAIL_URL", "PARKETT_URL"):
    os.environ.pop(name, None)
_home = tempfile.TemporaryDirectory(prefix="parkett-")
os.environ.update(PARKETT_HOME=_home.name, PARKETT_SANDBOX="0")

from exchange.config.settings import *  # noqa: E402, F403
from exchange.config.settings import DATABASES, HOME  # noqa: E402

HOME.create()
DATABASES["default"]["TEST"] = {"NAME": HOME.database}
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
WHITENOISE_AUTOREFRESH = True  # or each test client would index every static file
