import os

os.environ["MPEWEB_TIME_ZONE"] = "UTC"

from mpeweb.settings import *  # noqa: F403

SECRET_KEY = "a key for tests only"
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
# Scanning the static files for every test client would be most of the suite's time.
WHITENOISE_AUTOREFRESH = True
