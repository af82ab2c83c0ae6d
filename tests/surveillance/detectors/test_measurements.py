import json
from io import StringIO

from django.core.management import call_command

from surveillance.detectors.benchmark import stored_day, trials
from surveillance.flow import checkpoints
from surveillance.makers.models import Presence
from trading.supervision.models import Checkpoint

ORDERS = """time,action,security,id,member,side,quantity,price
2026-12-14 08:00:00,list,X,,,,,100
2026-12-14 10:00:00,new,X,1,Alpha,buy,20,100
2026-12-14 10:00:01,new,X,2,Alpha,sell,20,100
2026-12-15 10:00:00,new,X,3,Alpha,buy,20,100
2026-12-15 10:00:01,new,X,4,Alpha,sell,20,100
"""


def test_the_detectors_benchmark_finds_large_patterns_and_counts_a_files_alerts(tmp_path, monkeypatch):
    monkeypatch.setattr(trials, "FLOWS", {"thin": 60})
    (orders := tmp_path / "orders.csv").write_text(ORDERS)
    output = StringIO()
    call_command(
        "benchmark", "detectors", str(orders), "--seeds=0", "--trials=1", stdout=output, stderr=StringIO()
    )
    result = json.loads(output.getvalue())
    assert result["file"]["wash-trade"] == sum(result["file"].values()) == 2
    assert [each["thin"] for each in result["detected"]["ramping, bp"].values()] == [0, 1, 1]
    assert result["false_alerts"]["market maker's quotes"] == {"thin": {}}


def test_the_stored_day_is_read_back_whole_by_every_study(cast, capsys, monkeypatch):
    monkeypatch.setattr(stored_day, "migrate", lambda: None)  # it is migrated already
    monkeypatch.setattr(checkpoints, "EVERY", 500)
    monkeypatch.setattr(checkpoints, "PER_OPEN_ORDER", 0)
    stored_day.store(1000)
    stored_day.review()
    result = json.loads(capsys.readouterr().out)
    assert result["events"] > 1000
    assert {"detectors", "makers", "ratios"} <= set(result["studies"])
    makers = Presence.objects.filter(has_agreement=True, counted__gt=0)
    assert makers.values("member").distinct().count() == stored_day.MAKERS
    assert not any(each["owners"] for kept in Checkpoint.objects.all() for each in kept.state["securities"])
    assert Checkpoint.objects.exists()
