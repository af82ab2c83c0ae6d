import pytest

from surveillance.alerts.models import Alert
from tests.support.reviews import overnight, spoof


@pytest.fixture
def alert(floor):
    spoof(floor)
    overnight(floor)
    return Alert.objects.get(kind="spoofing")
