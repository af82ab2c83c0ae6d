from django.db import models


class Market(models.TextChoices):
    XBOND = "xbond", "XBond"
    XTEND = "xtend", "Xtend"
    BETA = "beta", "BÉTa"
