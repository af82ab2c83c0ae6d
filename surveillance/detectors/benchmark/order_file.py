"""The alerts that an order file raises. It has no earlier prices, disclosures or short codes to go by."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace

from surveillance.detectors.catalogue import DETECTORS, listen
from surveillance.detectors.tape import Records
from surveillance.flow.walk import Walk
from trading.engine import Accepted, Command, DayStarted, Engine


def count_alerts(commands: Iterable[Command]) -> dict[str, int]:
    engine, walk, alerts = Engine(), Walk(), Counter[str]()
    findings = listen(walk, Records())
    numbers: dict[str, str] = {}  # a finding names members by number, as a venue does
    for sequence, command in enumerate(commands, 1):
        events = engine.handle(command)
        for place, event in enumerate(events):
            if isinstance(event, Accepted):
                events[place] = replace(event, member=numbers.setdefault(event.member, str(len(numbers))))
        walk.run([(sequence, events)])
        if any(isinstance(event, DayStarted) for event in events):
            alerts.update(finding.detector for finding in findings())
            walk = Walk(walk.state)
            findings = listen(walk, Records())
    alerts.update(finding.detector for finding in findings())
    return {key: alerts[key] for key in DETECTORS}
