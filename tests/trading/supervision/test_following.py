from trading.supervision.deeds import staff_entries


def test_staffs_commands_are_found_without_reading_the_markets_journal(db):
    assert "staff_on_market" in staff_entries().filter(market="beta", pk__gt=0).order_by("pk").explain()
