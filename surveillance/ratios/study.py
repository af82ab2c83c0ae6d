from datetime import date

from exchange.markets.market import Market
from exchange.markets.parameters import rules_on
from listings.securities.models import Security
from surveillance.flow.study import Save
from surveillance.flow.walk import Walk
from surveillance.ratios.breaches import follow_up
from surveillance.ratios.counting import Counter, Tally
from surveillance.ratios.models import DailyRatio
from trading.members.models import market_makers_on


def study(walk: Walk, market: Market, day: date) -> Save:
    rules = rules_on(market, day)
    counter = Counter(walk, rules)

    def ratio(member: int, security: int, tally: Tally, *, is_maker: bool) -> DailyRatio:
        row = DailyRatio(
            market=market,
            day=day,
            member_id=member,
            security_id=security,
            messages=tally.messages,
            pieces=tally.pieces,
            fills=tally.fills,
            filled=tally.filled,
            is_market_maker=is_maker,
            count_floor=int(rules.count_ratio_floor),
            volume_floor=int(rules.volume_ratio_floor),
            count_limit=int(rules.makers_count_ratio_limit if is_maker else rules.count_ratio_limit),
            volume_limit=int(rules.makers_volume_ratio_limit if is_maker else rules.volume_ratio_limit),
        )
        row.breached = row.is_over_a_limit
        return row

    def save() -> None:
        if not counter.tallies:
            return
        makers = market_makers_on(market, day)
        securities = dict(Security.objects.filter(market=market).values_list("isin", "pk"))
        earlier = DailyRatio.objects.filter(market=market, day=day)
        earlier_in_breach = set(earlier.filter(breached=True).values_list("member", flat=True))
        earlier.delete()
        DailyRatio.objects.bulk_create(
            ratio(int(member), securities[isin], tally, is_maker=(int(member), isin) in makers)
            for (member, isin), tally in counter.tallies.items()
        )
        follow_up(market, day, earlier_in_breach=earlier_in_breach)

    return save
