import django.db.models.deletion
import exchange.clock
import exchange.db.fields
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):

    initial = True

    dependencies = [
        ('exchange', '0001_initial'),
        ('listings', '0001_initial'),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name='Admission',
            fields=[
                ('case_ptr', models.OneToOneField(auto_created=True, on_delete=django.db.models.deletion.CASCADE, parent_link=True, primary_key=True, serialize=False, to='exchange.case')),
            ],
            bases=('exchange.case',),
        ),
        migrations.CreateModel(
            name='DayEnd',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('market', models.CharField(choices=[('xbond', 'XBond'), ('xtend', 'Xtend'), ('beta', 'BÉTa')], max_length=10, verbose_name='Market')),
                ('day', models.DateField(verbose_name='Day')),
                ('last_sequence', models.BigIntegerField(null=True)),
                ('closed_at', models.DateTimeField(null=True)),
                ('checked_at', models.DateTimeField(null=True)),
                ('runs', models.PositiveIntegerField(default=0)),
                ('changes', models.PositiveIntegerField(default=0)),
                ('changes_covered', models.PositiveIntegerField(default=0)),
                ('changed_at', models.DateTimeField(null=True)),
            ],
        ),
        migrations.CreateModel(
            name='Followed',
            fields=[
                ('market', models.CharField(choices=[('xbond', 'XBond'), ('xtend', 'Xtend'), ('beta', 'BÉTa')], max_length=10, primary_key=True, serialize=False)),
                ('entry', models.BigIntegerField(default=0)),
            ],
        ),
        migrations.CreateModel(
            name='PublicQuote',
            fields=[
                ('security', models.OneToOneField(on_delete=django.db.models.deletion.PROTECT, primary_key=True, related_name='quote', serialize=False, to='listings.security')),
                ('phase', models.CharField(default='closed', max_length=30)),
                ('price', exchange.db.fields.FixedPointField(null=True)),
                ('time', models.DateTimeField(null=True)),
                ('previous_close', exchange.db.fields.FixedPointField(null=True)),
            ],
        ),
        migrations.CreateModel(
            name='Release',
            fields=[
                ('market', models.CharField(choices=[('xbond', 'XBond'), ('xtend', 'Xtend'), ('beta', 'BÉTa')], max_length=10, primary_key=True, serialize=False)),
                ('last_trade', models.BigIntegerField(default=0)),
                ('last_phase_change', models.BigIntegerField(default=0)),
            ],
        ),
        migrations.CreateModel(
            name='ShortCodeCheck',
            fields=[
                ('day', models.DateField(primary_key=True, serialize=False)),
            ],
        ),
        migrations.CreateModel(
            name='Snapshot',
            fields=[
                ('market', models.CharField(choices=[('xbond', 'XBond'), ('xtend', 'Xtend'), ('beta', 'BÉTa')], max_length=10, primary_key=True, serialize=False)),
                ('sequence', models.BigIntegerField()),
                ('state', models.JSONField()),
            ],
        ),
        migrations.CreateModel(
            name='Writer',
            fields=[
                ('market', models.CharField(choices=[('xbond', 'XBond'), ('xtend', 'Xtend'), ('beta', 'BÉTa')], max_length=10, primary_key=True, serialize=False)),
                ('epoch', models.BigIntegerField(default=0)),
                ('sequence', models.BigIntegerField(default=0)),
            ],
        ),
        migrations.CreateModel(
            name='AgreedPassword',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('hashed', models.CharField(max_length=200)),
                ('set_at', models.DateTimeField()),
                ('guesses', models.PositiveSmallIntegerField(default=0)),
                ('guessed_at', models.DateTimeField(null=True)),
                ('firm', models.OneToOneField(on_delete=django.db.models.deletion.PROTECT, related_name='+', to='exchange.firm')),
            ],
        ),
        migrations.CreateModel(
            name='Checkpoint',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('market', models.CharField(choices=[('xbond', 'XBond'), ('xtend', 'Xtend'), ('beta', 'BÉTa')], max_length=10)),
                ('sequence', models.BigIntegerField()),
                ('packed', models.BinaryField()),
            ],
            options={
                'constraints': [models.UniqueConstraint(fields=('market', 'sequence'), name='checkpoint_kept_once')],
            },
        ),
        migrations.CreateModel(
            name='DealDecision',
            fields=[
                ('case_ptr', models.OneToOneField(auto_created=True, on_delete=django.db.models.deletion.CASCADE, parent_link=True, primary_key=True, serialize=False, to='exchange.case')),
                ('notified_on', models.DateField(null=True)),
                ('security', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to='listings.security')),
            ],
            bases=('exchange.case',),
        ),
        migrations.CreateModel(
            name='Fill',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('side', models.CharField(choices=[('buy', 'Buy'), ('sell', 'Sell')], max_length=4)),
                ('capacity', models.CharField(choices=[('own-account', 'Own account'), ('agent', 'Agent'), ('market-maker', 'Market maker')], max_length=20)),
                ('client', models.TextField(blank=True)),
                ('text', models.TextField(blank=True)),
                ('own_id', models.TextField(blank=True)),
                ('settlement_place', models.TextField(blank=True)),
                ('account', models.TextField(blank=True)),
                ('amended_at', models.DateTimeField(null=True)),
                ('member', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='fills', to='exchange.firm')),
                ('trader', models.ForeignKey(db_index=False, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
            ],
        ),
        migrations.CreateModel(
            name='FillAmendment',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('at', models.DateTimeField()),
                ('detail', models.CharField(max_length=20)),
                ('old', models.TextField(blank=True)),
                ('new', models.TextField(blank=True)),
                ('by', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
                ('fill', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='amendments', to='trading.fill')),
            ],
            options={
                'ordering': ['pk'],
            },
        ),
        migrations.CreateModel(
            name='JournalEntry',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('market', models.CharField(choices=[('xbond', 'XBond'), ('xtend', 'Xtend'), ('beta', 'BÉTa')], max_length=10)),
                ('sequence', models.BigIntegerField()),
                ('request', models.CharField(max_length=100, null=True)),
                ('reason', models.TextField(blank=True)),
                ('rejected', models.BooleanField(default=False)),
                ('command', models.JSONField()),
                ('events', models.JSONField()),
                ('trader', models.ForeignKey(db_index=False, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
            ],
        ),
        migrations.CreateModel(
            name='MarketMaker',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('started_at', models.DateTimeField(default=exchange.clock.now)),
                ('ends_at', models.DateTimeField(null=True)),
                ('firm', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to='exchange.firm')),
                ('security', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='market_makers', to='listings.security')),
            ],
        ),
        migrations.CreateModel(
            name='Measure',
            fields=[
                ('case_ptr', models.OneToOneField(auto_created=True, on_delete=django.db.models.deletion.CASCADE, parent_link=True, primary_key=True, serialize=False, to='exchange.case')),
                ('entry', models.OneToOneField(on_delete=django.db.models.deletion.PROTECT, related_name='measure', to='trading.journalentry')),
            ],
            bases=('exchange.case',),
        ),
        migrations.CreateModel(
            name='Membership',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('market', models.CharField(choices=[('xbond', 'XBond'), ('xtend', 'Xtend'), ('beta', 'BÉTa')], max_length=10, verbose_name='market')),
                ('standing', models.CharField(choices=[('active', 'Active'), ('suspended', 'Suspended'), ('ended', 'Ended')], default='active', max_length=10, verbose_name='standing')),
                ('last_day', models.DateField(null=True)),
                ('message_limit', models.PositiveIntegerField(null=True)),
                ('firm', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='memberships', to='exchange.firm')),
                ('resolution', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to='exchange.resolution')),
            ],
        ),
        migrations.CreateModel(
            name='NewsItem',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('number', models.BigIntegerField(unique=True)),
                ('at', models.DateTimeField(default=exchange.clock.now)),
                ('market', models.CharField(blank=True, choices=[('xbond', 'XBond'), ('xtend', 'Xtend'), ('beta', 'BÉTa')], max_length=10)),
                ('titles', models.JSONField()),
                ('texts', models.JSONField()),
                ('by', models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
                ('security', models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='listings.security')),
            ],
            options={
                'abstract': False,
            },
        ),
        migrations.CreateModel(
            name='OfficialPrice',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('open', exchange.db.fields.FixedPointField()),
                ('close', exchange.db.fields.FixedPointField()),
                ('high', exchange.db.fields.FixedPointField()),
                ('low', exchange.db.fields.FixedPointField()),
                ('average', exchange.db.fields.FixedPointField()),
                ('volume', models.BigIntegerField()),
                ('turnover', exchange.db.fields.FixedPointField()),
                ('trades', models.PositiveIntegerField()),
                ('end', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='prices', to='trading.dayend')),
                ('security', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to='listings.security')),
            ],
            options={
                'ordering': ['security__ticker'],
            },
        ),
        migrations.CreateModel(
            name='Order',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('market', models.CharField(choices=[('xbond', 'XBond'), ('xtend', 'Xtend'), ('beta', 'BÉTa')], max_length=10, verbose_name='Market')),
                ('key', models.CharField(max_length=100)),
                ('side', models.CharField(choices=[('buy', 'Buy'), ('sell', 'Sell')], max_length=4)),
                ('price', exchange.db.fields.FixedPointField(null=True)),
                ('quantity', models.BigIntegerField()),
                ('type', models.CharField(choices=[('limit', 'Limit'), ('market', 'Market'), ('market-to-limit', 'Market-to-limit')], max_length=20)),
                ('execution', models.CharField(blank=True, choices=[('', 'No restriction'), ('ioc', 'Immediate or cancel'), ('fok', 'Fill or kill'), ('boc', 'Book or cancel')], max_length=3)),
                ('validity', models.CharField(choices=[('day', 'Good for the day'), ('gtd', 'Good till a date'), ('gtc', 'Good till cancelled')], max_length=3)),
                ('expires', models.DateField(null=True)),
                ('restriction', models.CharField(blank=True, choices=[('', 'Every phase'), ('opening', 'Opening auction only'), ('intraday', 'Intraday auctions only'), ('closing', 'Closing auction only'), ('auctions', 'Auctions only'), ('main', 'Main trading phase only'), ('main-auctions', 'Auctions of the main trading phase only'), ('surplus', 'Accept surplus')], max_length=20)),
                ('peak', models.BigIntegerField(null=True)),
                ('stop_price', exchange.db.fields.FixedPointField(null=True)),
                ('bound', exchange.db.fields.FixedPointField(null=True)),
                ('at_close', models.BooleanField()),
                ('persistent', models.BooleanField()),
                ('is_quote', models.BooleanField()),
                ('capacity', models.CharField(choices=[('own-account', 'Own account'), ('agent', 'Agent'), ('market-maker', 'Market maker')], max_length=20)),
                ('client', models.TextField(blank=True)),
                ('on_behalf_of', models.TextField(blank=True)),
                ('executor', models.TextField(blank=True)),
                ('executor_is_algorithm', models.BooleanField()),
                ('decider', models.TextField(blank=True)),
                ('decider_is_algorithm', models.BooleanField()),
                ('liquidity_provision', models.BooleanField()),
                ('text', models.TextField(blank=True)),
                ('entered_at', models.DateTimeField()),
                ('modified_at', models.DateTimeField(null=True)),
                ('triggered_at', models.DateTimeField(null=True)),
                ('filled', models.BigIntegerField(default=0)),
                ('turnover', models.TextField(default='0')),
                ('status', models.CharField(choices=[('open', 'Open'), ('filled', 'Filled'), ('cancelled', 'Cancelled'), ('expired', 'Expired'), ('deleted', 'Deleted')], default='open', max_length=10)),
                ('waiting', models.CharField(blank=True, choices=[('trigger', 'Waiting for its stop price'), ('phase', 'Waiting for its phase')], max_length=10)),
                ('cancel_pending', models.BooleanField(default=False)),
                ('deletion_reason', models.CharField(blank=True, max_length=50)),
                ('member', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='orders', to='exchange.firm')),
                ('security', models.ForeignKey(db_index=False, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='listings.security')),
                ('trader', models.ForeignKey(db_index=False, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
            ],
        ),
        migrations.AddField(
            model_name='fill',
            name='order',
            field=models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name='fills', to='trading.order'),
        ),
        migrations.CreateModel(
            name='CarriedOrder',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('type', models.CharField(max_length=20)),
                ('price', exchange.db.fields.FixedPointField(null=True)),
                ('quantity', models.BigIntegerField()),
                ('filled', models.BigIntegerField()),
                ('validity', models.CharField(max_length=3)),
                ('expires', models.DateField(null=True)),
                ('end', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='carried', to='trading.dayend')),
                ('order', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='carried', to='trading.order')),
            ],
        ),
        migrations.CreateModel(
            name='PhaseChange',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('market', models.CharField(choices=[('xbond', 'XBond'), ('xtend', 'Xtend'), ('beta', 'BÉTa')], max_length=10)),
                ('time', models.DateTimeField()),
                ('phase', models.CharField(max_length=30)),
                ('security', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to='listings.security')),
            ],
        ),
        migrations.CreateModel(
            name='PublicTrade',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('time', models.DateTimeField()),
                ('price', exchange.db.fields.FixedPointField()),
                ('quantity', models.BigIntegerField()),
                ('auction', models.BooleanField()),
                ('negotiated', models.BooleanField(default=False)),
                ('cancelled', models.BooleanField(default=False)),
                ('source', models.BigIntegerField(null=True, unique=True)),
                ('security', models.ForeignKey(db_index=False, on_delete=django.db.models.deletion.PROTECT, related_name='public_trades', to='listings.security')),
            ],
            options={
                'ordering': ['-time', '-pk'],
            },
        ),
        migrations.CreateModel(
            name='Report',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('market', models.CharField(choices=[('xbond', 'XBond'), ('xtend', 'Xtend'), ('beta', 'BÉTa')], max_length=10)),
                ('sequence', models.BigIntegerField()),
                ('kind', models.CharField(choices=[('accepted', 'Accepted'), ('rejected', 'Rejected'), ('modified', 'Modified'), ('change-rejected', 'Modification or cancellation rejected'), ('triggered', 'Triggered'), ('activated', 'Entered the book'), ('deactivated', 'Waiting for its phase'), ('cancel-pending', 'Cancellation pending'), ('deleted', 'Deleted'), ('expired', 'Expired'), ('traded', 'Traded'), ('trade-cancelled', 'Trade cancelled'), ('trade-amended', 'Trade amended')], max_length=20)),
                ('micros', models.BigIntegerField()),
                ('facts', models.JSONField()),
                ('fill', models.ForeignKey(db_index=False, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='trading.fill')),
                ('member', models.ForeignKey(db_index=False, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='exchange.firm')),
                ('order', models.ForeignKey(db_index=False, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='trading.order')),
                ('trader', models.ForeignKey(db_index=False, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
            ],
        ),
        migrations.CreateModel(
            name='ReportCounter',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('market', models.CharField(choices=[('xbond', 'XBond'), ('xtend', 'Xtend'), ('beta', 'BÉTa')], max_length=10)),
                ('last', models.BigIntegerField()),
                ('member', models.ForeignKey(db_index=False, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='exchange.firm')),
            ],
        ),
        migrations.CreateModel(
            name='RightChange',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('kind', models.CharField(choices=[('admitted', 'Admitted'), ('suspended', 'Suspended'), ('lifted', 'Suspension lifted'), ('expired', 'Suspension ran out'), ('notice-given', 'Notice given'), ('notice-withdrawn', 'Notice withdrawn'), ('ended', 'Ended')], max_length=20)),
                ('at', models.DateTimeField(default=exchange.clock.now)),
                ('ground', models.CharField(blank=True, choices=[('section-suspended', "Its right in the exchange's section is suspended"), ('collateral', 'It has not posted the collateral that KELER requires'), ('overload', 'It has overloaded the trading system'), ('technical', 'Another ground in the rules of technical access'), ('clearer-asked', 'Its clearing firm has asked for it in writing'), ('clearing-ended', 'Its clearing firm has reported that their contract has ended'), ('section-ended', "Its right in the exchange's section has ended"), ('sanction', 'A sanction'), ('notice', "The member's own notice")], max_length=20)),
                ('membership', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='history', to='trading.membership')),
                ('resolution', models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='exchange.resolution')),
            ],
            options={
                'ordering': ['pk'],
            },
        ),
        migrations.CreateModel(
            name='RightSuspension',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('ground', models.CharField(choices=[('section-suspended', "Its right in the exchange's section is suspended"), ('collateral', 'It has not posted the collateral that KELER requires'), ('overload', 'It has overloaded the trading system'), ('technical', 'Another ground in the rules of technical access'), ('clearer-asked', 'Its clearing firm has asked for it in writing'), ('clearing-ended', 'Its clearing firm has reported that their contract has ended'), ('section-ended', "Its right in the exchange's section has ended"), ('sanction', 'A sanction'), ('notice', "The member's own notice")], max_length=20)),
                ('last_day', models.DateField(null=True)),
                ('ended_at', models.DateTimeField(null=True)),
                ('membership', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='suspensions', to='trading.membership')),
                ('resolution', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to='exchange.resolution')),
            ],
        ),
        migrations.CreateModel(
            name='RightCase',
            fields=[
                ('case_ptr', models.OneToOneField(auto_created=True, on_delete=django.db.models.deletion.CASCADE, parent_link=True, primary_key=True, serialize=False, to='exchange.case')),
                ('ground', models.CharField(choices=[('section-suspended', "Its right in the exchange's section is suspended"), ('collateral', 'It has not posted the collateral that KELER requires'), ('overload', 'It has overloaded the trading system'), ('technical', 'Another ground in the rules of technical access'), ('clearer-asked', 'Its clearing firm has asked for it in writing'), ('clearing-ended', 'Its clearing firm has reported that their contract has ended'), ('section-ended', "Its right in the exchange's section has ended"), ('sanction', 'A sanction'), ('notice', "The member's own notice")], max_length=20)),
                ('last_day', models.DateField(null=True)),
                ('granted_by', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to='exchange.resolution')),
                ('membership', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to='trading.membership')),
                ('lifts', models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='trading.rightsuspension')),
            ],
            bases=('exchange.case',),
        ),
        migrations.CreateModel(
            name='Seat',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('group', models.CharField(blank=True, max_length=50)),
                ('is_head', models.BooleanField(default=False)),
                ('firm', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to='exchange.firm')),
                ('trader', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
            ],
        ),
        migrations.CreateModel(
            name='SettlementFile',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('number', models.PositiveIntegerField()),
                ('digest', models.CharField(max_length=64)),
                ('trades', models.PositiveIntegerField()),
                ('pending', models.PositiveIntegerField()),
                ('totals', models.JSONField()),
                ('written_at', models.DateTimeField()),
                ('end', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='files', to='trading.dayend')),
                ('stored', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to='exchange.storedfile')),
            ],
            options={
                'ordering': ['-number'],
            },
        ),
        migrations.AddField(
            model_name='dayend',
            name='file',
            field=models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='trading.settlementfile'),
        ),
        migrations.CreateModel(
            name='ShortCode',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('code', models.CharField(max_length=50)),
                ('kind', models.CharField(choices=[('lei', 'LEI'), ('national-id', 'National id'), ('aggr', 'Aggregated orders (AGGR)'), ('pnal', 'Pending allocation (PNAL)'), ('algorithm', 'Algorithm')], max_length=12)),
                ('identifier', models.CharField(max_length=50)),
                ('valid_from', models.DateField()),
                ('entered_at', models.DateTimeField()),
                ('corrected_at', models.DateTimeField(null=True)),
                ('entered_by', models.ForeignKey(db_index=False, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
                ('member', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to='exchange.firm')),
            ],
        ),
        migrations.CreateModel(
            name='ShortCodeGap',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('day', models.DateField()),
                ('code', models.CharField(max_length=50)),
                ('use', models.CharField(choices=[('client', 'Client'), ('executor', 'Execution'), ('decider', 'Investment decision')], max_length=10)),
                ('cause', models.CharField(choices=[('unmapped', 'Not mapped'), ('unsuitable', 'Mapped to the wrong kind of identifier')], max_length=10)),
                ('count', models.BigIntegerField()),
                ('closed_at', models.DateTimeField(null=True)),
                ('member', models.ForeignKey(db_index=False, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='exchange.firm')),
            ],
        ),
        migrations.CreateModel(
            name='StoredDay',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('market', models.CharField(choices=[('xbond', 'XBond'), ('xtend', 'Xtend'), ('beta', 'BÉTa')], max_length=10)),
                ('day', models.DateField()),
                ('sequence', models.BigIntegerField()),
                ('state', models.JSONField()),
                ('hours', models.JSONField()),
            ],
            options={
                'constraints': [models.UniqueConstraint(fields=('market', 'day'), name='day_started_once')],
            },
        ),
        migrations.CreateModel(
            name='Trade',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('market', models.CharField(choices=[('xbond', 'XBond'), ('xtend', 'Xtend'), ('beta', 'BÉTa')], max_length=10)),
                ('time', models.DateTimeField()),
                ('price', exchange.db.fields.FixedPointField()),
                ('quantity', models.BigIntegerField()),
                ('auction', models.BooleanField()),
                ('kind', models.CharField(choices=[('book', 'Order book'), ('negotiated', 'Negotiated')], default='book', max_length=10)),
                ('sequence', models.BigIntegerField(null=True)),
                ('agreed_settlement', models.DateField(null=True)),
                ('cancelled_at', models.DateTimeField(null=True)),
                ('security', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to='listings.security')),
            ],
        ),
        migrations.CreateModel(
            name='Tick',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('market', models.CharField(choices=[('xbond', 'XBond'), ('xtend', 'Xtend'), ('beta', 'BÉTa')], max_length=10)),
                ('sequence', models.BigIntegerField()),
                ('kind', models.CharField(choices=[('trade', 'Trade'), ('cancellation', 'Trade cancelled'), ('phase', 'Change of phase')], max_length=12)),
                ('change', models.ForeignKey(db_index=False, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='trading.phasechange')),
                ('trade', models.ForeignKey(db_index=False, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='trading.trade')),
            ],
        ),
        migrations.AddField(
            model_name='fill',
            name='trade',
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='fills', to='trading.trade'),
        ),
        migrations.CreateModel(
            name='Deal',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('market', models.CharField(choices=[('xbond', 'XBond'), ('xtend', 'Xtend'), ('beta', 'BÉTa')], max_length=10)),
                ('price', exchange.db.fields.FixedPointField()),
                ('quantity', models.BigIntegerField()),
                ('settles_on', models.DateField()),
                ('exemption', models.CharField(blank=True, choices=[('benchmark', 'Priced by a benchmark over time'), ('portfolio', 'Part of a portfolio trade'), ('contingent', 'Contingent on a derivative or another instrument'), ('fund-transfer', 'Transfer between funds'), ('give-up', 'Give-up or give-in'), ('collateral', 'Transfer of collateral'), ('conversion', 'Delivery on a convertible bond'), ('financing', 'Securities financing'), ('buy-in', 'Buy-in after failed settlement'), ('equivalent', 'Equivalent, and independent of the market price')], max_length=20)),
                ('client_deal_id', models.CharField(max_length=64)),
                ('side', models.CharField(choices=[('buy', 'Buy'), ('sell', 'Sell')], max_length=4)),
                ('capacity', models.CharField(choices=[('own-account', 'Own account'), ('agent', 'Agent'), ('market-maker', 'Market maker')], max_length=20)),
                ('client', models.TextField(blank=True)),
                ('text', models.TextField(blank=True)),
                ('state', models.CharField(choices=[('pending', 'Awaiting confirmation'), ('confirmed', 'Confirmed'), ('withdrawn', 'Withdrawn'), ('declined', 'Declined'), ('lapsed', 'Lapsed')], db_index=True, default='pending', max_length=10)),
                ('entered_at', models.DateTimeField()),
                ('closed_at', models.DateTimeField(null=True)),
                ('book', models.JSONField(null=True)),
                ('member', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to='exchange.firm')),
                ('other_member', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to='exchange.firm')),
                ('other_trader', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
                ('security', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to='listings.security')),
                ('trader', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
                ('trade', models.OneToOneField(null=True, on_delete=django.db.models.deletion.PROTECT, related_name='deal', to='trading.trade')),
            ],
        ),
        migrations.CreateModel(
            name='CancellationRequest',
            fields=[
                ('case_ptr', models.OneToOneField(auto_created=True, on_delete=django.db.models.deletion.CASCADE, parent_link=True, primary_key=True, serialize=False, to='exchange.case')),
                ('ground', models.CharField(choices=[('matching-fault', 'A serious fault in matching'), ('volatility-control', 'A failure of the volatility control')], max_length=20)),
                ('asked_at', models.DateTimeField()),
                ('asked_by', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
                ('trade', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='cancellation_requests', to='trading.trade')),
            ],
            bases=('exchange.case',),
        ),
        migrations.CreateModel(
            name='TraderBar',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('kind', models.CharField(choices=[('ban', 'Banned'), ('login', 'Login suspended'), ('by-firm', 'Stopped by the firm')], max_length=10)),
                ('market', models.CharField(blank=True, choices=[('xbond', 'XBond'), ('xtend', 'Xtend'), ('beta', 'BÉTa')], max_length=10)),
                ('reason', models.TextField(blank=True)),
                ('started_at', models.DateTimeField(default=exchange.clock.now)),
                ('last_day', models.DateField(null=True)),
                ('ended_at', models.DateTimeField(null=True)),
                ('firm', models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='exchange.firm')),
                ('resolution', models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='exchange.resolution')),
                ('trader', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
            ],
        ),
        migrations.CreateModel(
            name='TraderLimit',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('maximum_value', exchange.db.fields.FixedPointField(null=True)),
                ('maximum_quantity', models.BigIntegerField(null=True)),
                ('firm', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to='exchange.firm')),
                ('trader', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
            ],
        ),
        migrations.CreateModel(
            name='VendorContract',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('market', models.CharField(choices=[('xbond', 'XBond'), ('xtend', 'Xtend'), ('beta', 'BÉTa')], max_length=10)),
                ('firm', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='vendor_contracts', to='exchange.firm')),
            ],
        ),
        migrations.CreateModel(
            name='WatchedSecurity',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('security', models.ForeignKey(db_index=False, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='listings.security')),
                ('user', models.ForeignKey(db_index=False, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
            ],
        ),
        migrations.CreateModel(
            name='Alarm',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('market', models.CharField(choices=[('xbond', 'XBond'), ('xtend', 'Xtend'), ('beta', 'BÉTa')], max_length=10, verbose_name='Market')),
                ('day', models.DateField(verbose_name='Day')),
                ('cause', models.CharField(choices=[('difference', 'The records differ'), ('pending', 'Amounts cannot be calculated'), ('overdue', 'The end of day is overdue')], max_length=20)),
                ('first_findings', models.JSONField()),
                ('count', models.PositiveIntegerField()),
                ('digest', models.CharField(max_length=64)),
                ('raised_at', models.DateTimeField()),
                ('cleared_at', models.DateTimeField(null=True)),
                ('acknowledged_at', models.DateTimeField(null=True)),
                ('reason', models.TextField(blank=True)),
                ('acknowledged_by', models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
            ],
            options={
                'ordering': ['-pk'],
                'indexes': [models.Index(fields=['market', 'day'], name='trading_ala_market_13b6ec_idx')],
                'constraints': [models.UniqueConstraint(condition=models.Q(('cleared_at', None)), fields=('market', 'day', 'cause'), name='alarm_raised_once')],
            },
        ),
        migrations.CreateModel(
            name='Algorithm',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('code', models.CharField(max_length=50)),
                ('name', models.CharField(max_length=200)),
                ('registered_at', models.DateTimeField(default=exchange.clock.now)),
                ('withdrawn_at', models.DateTimeField(null=True)),
                ('tested_on', models.DateField()),
                ('tested_with', models.CharField(max_length=200)),
                ('firm', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to='exchange.firm')),
            ],
            options={
                'ordering': ['code', 'pk'],
                'abstract': False,
                'constraints': [models.UniqueConstraint(condition=models.Q(('withdrawn_at', None)), fields=('firm', 'code'), name='algorithm_registered_once')],
            },
        ),
        migrations.CreateModel(
            name='Claim',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('request_id', models.CharField(max_length=64)),
                ('digest', models.CharField(max_length=64)),
                ('done', models.BooleanField(default=False)),
                ('answer', models.IntegerField(null=True)),
                ('by', models.ForeignKey(db_index=False, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
            ],
            options={
                'constraints': [models.UniqueConstraint(fields=('by', 'request_id'), name='request_id_claimed_once')],
            },
        ),
        migrations.CreateModel(
            name='DailyPrice',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('day', models.DateField()),
                ('open', exchange.db.fields.FixedPointField()),
                ('high', exchange.db.fields.FixedPointField()),
                ('low', exchange.db.fields.FixedPointField()),
                ('close', exchange.db.fields.FixedPointField()),
                ('volume', models.BigIntegerField(default=0)),
                ('trades', models.BigIntegerField(default=0)),
                ('weighted_sum', models.CharField(default='0', max_length=50)),
                ('security', models.ForeignKey(db_index=False, on_delete=django.db.models.deletion.PROTECT, related_name='daily_prices', to='listings.security')),
            ],
            options={
                'ordering': ['-day'],
                'constraints': [models.UniqueConstraint(fields=('security', 'day'), name='one_price_a_day')],
            },
        ),
        migrations.CreateModel(
            name='DealBreach',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('condition', models.CharField(choices=[('value', 'Least value'), ('price', 'Range around the base price'), ('spread', 'Volume-weighted spread'), ('settlement', 'Settlement day'), ('own-account', 'Own account on both sides')], max_length=20)),
                ('limits', models.JSONField(default=list)),
                ('found_at', models.DateTimeField(default=exchange.clock.now)),
                ('deal', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='breaches', to='trading.deal')),
            ],
            options={
                'ordering': ['pk'],
                'constraints': [models.UniqueConstraint(fields=('deal', 'condition'), name='breached_once')],
            },
        ),
        migrations.CreateModel(
            name='DealSuspension',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('imposed_by', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to='exchange.resolution')),
                ('lifted_by', models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='exchange.resolution')),
                ('security', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='deal_suspensions', to='listings.security')),
            ],
            options={
                'constraints': [models.UniqueConstraint(condition=models.Q(('lifted_by', None)), fields=('security',), name='deals_suspended_once')],
            },
        ),
        migrations.CreateModel(
            name='DirectClient',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('code', models.CharField(max_length=50)),
                ('name', models.CharField(max_length=200)),
                ('registered_at', models.DateTimeField(default=exchange.clock.now)),
                ('withdrawn_at', models.DateTimeField(null=True)),
                ('access', models.CharField(choices=[('dma', 'Direct market access'), ('sponsored', 'Sponsored access')], max_length=10)),
                ('firm', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to='exchange.firm')),
            ],
            options={
                'ordering': ['code', 'pk'],
                'abstract': False,
                'constraints': [models.UniqueConstraint(condition=models.Q(('withdrawn_at', None)), fields=('firm', 'code'), name='directclient_registered_once')],
            },
        ),
        migrations.AddIndex(
            model_name='journalentry',
            index=models.Index(condition=models.Q(('reason', ''), _negated=True), fields=['id'], name='commands_of_staff'),
        ),
        migrations.AddIndex(
            model_name='journalentry',
            index=models.Index(condition=models.Q(('reason', ''), _negated=True), fields=['market', 'id'], name='staff_on_market'),
        ),
        migrations.AddIndex(
            model_name='journalentry',
            index=models.Index(condition=models.Q(('rejected', True)), fields=['trader', 'id'], name='rejected_requests'),
        ),
        migrations.AddConstraint(
            model_name='journalentry',
            constraint=models.UniqueConstraint(fields=('market', 'sequence'), name='journal_in_sequence'),
        ),
        migrations.AddConstraint(
            model_name='journalentry',
            constraint=models.UniqueConstraint(fields=('market', 'request'), name='request_handled_once'),
        ),
        migrations.AddConstraint(
            model_name='marketmaker',
            constraint=models.UniqueConstraint(condition=models.Q(('ends_at', None)), fields=('firm', 'security'), name='market_maker_once'),
        ),
        migrations.AddConstraint(
            model_name='membership',
            constraint=models.UniqueConstraint(fields=('firm', 'market'), name='member_once'),
        ),
        migrations.AddConstraint(
            model_name='officialprice',
            constraint=models.UniqueConstraint(fields=('end', 'security'), name='priced_once_a_day'),
        ),
        migrations.AddIndex(
            model_name='order',
            index=models.Index(condition=models.Q(('status', 'open')), fields=['member'], name='open_orders'),
        ),
        migrations.AddIndex(
            model_name='order',
            index=models.Index(fields=['member', 'entered_at'], name='trading_ord_member__c3941a_idx'),
        ),
        migrations.AddConstraint(
            model_name='order',
            constraint=models.UniqueConstraint(fields=('market', 'key'), name='order_entered_once'),
        ),
        migrations.AddConstraint(
            model_name='order',
            constraint=models.CheckConstraint(condition=models.Q(('filled__lte', models.F('quantity'))), name='not_overfilled'),
        ),
        migrations.AddConstraint(
            model_name='carriedorder',
            constraint=models.UniqueConstraint(fields=('end', 'order'), name='carried_once_a_day'),
        ),
        migrations.AddIndex(
            model_name='phasechange',
            index=models.Index(fields=['market', 'id'], name='trading_pha_market_fa6838_idx'),
        ),
        migrations.AddIndex(
            model_name='publictrade',
            index=models.Index(fields=['time', 'id'], name='trading_pub_time_4d59c5_idx'),
        ),
        migrations.AddIndex(
            model_name='publictrade',
            index=models.Index(fields=['security', 'time', 'id'], name='trading_pub_securit_c3adfd_idx'),
        ),
        migrations.AddConstraint(
            model_name='report',
            constraint=models.UniqueConstraint(fields=('member', 'market', 'sequence'), name='reports_in_sequence'),
        ),
        migrations.AddConstraint(
            model_name='reportcounter',
            constraint=models.UniqueConstraint(fields=('member', 'market'), name='reports_counted_once'),
        ),
        migrations.AddConstraint(
            model_name='seat',
            constraint=models.UniqueConstraint(fields=('firm', 'trader'), name='seated_once'),
        ),
        migrations.AddConstraint(
            model_name='settlementfile',
            constraint=models.UniqueConstraint(fields=('end', 'number'), name='file_numbered_once'),
        ),
        migrations.AddConstraint(
            model_name='dayend',
            constraint=models.UniqueConstraint(fields=('market', 'day'), name='day_ended_once'),
        ),
        migrations.AddIndex(
            model_name='shortcode',
            index=models.Index(fields=['member', 'code'], name='trading_sho_member__b14c7f_idx'),
        ),
        migrations.AddConstraint(
            model_name='shortcode',
            constraint=models.UniqueConstraint(condition=models.Q(('corrected_at', None)), fields=('member', 'code', 'valid_from'), name='short_code_mapped_once'),
        ),
        migrations.AddConstraint(
            model_name='shortcodegap',
            constraint=models.UniqueConstraint(fields=('member', 'day', 'code', 'use'), name='gap_listed_once'),
        ),
        migrations.AddIndex(
            model_name='trade',
            index=models.Index(fields=['market', 'id'], name='trading_tra_market_efcd87_idx'),
        ),
        migrations.AddIndex(
            model_name='trade',
            index=models.Index(fields=['market', 'time'], name='trading_tra_market_5ecc01_idx'),
        ),
        migrations.AddConstraint(
            model_name='tick',
            constraint=models.UniqueConstraint(fields=('market', 'sequence'), name='ticks_in_sequence'),
        ),
        migrations.AddConstraint(
            model_name='deal',
            constraint=models.UniqueConstraint(fields=('member', 'market', 'client_deal_id'), name='deal_entered_once'),
        ),
        migrations.AddConstraint(
            model_name='deal',
            constraint=models.CheckConstraint(condition=models.Q(models.Q(('state', 'confirmed'), ('trade__isnull', False)), models.Q(models.Q(('state', 'confirmed'), _negated=True), ('trade__isnull', True)), _connector='OR'), name='confirmed_deal_is_a_trade'),
        ),
        migrations.AddConstraint(
            model_name='traderlimit',
            constraint=models.UniqueConstraint(fields=('firm', 'trader'), name='trader_limited_once'),
        ),
        migrations.AddConstraint(
            model_name='vendorcontract',
            constraint=models.UniqueConstraint(fields=('firm', 'market'), name='vendor_once'),
        ),
        migrations.AddConstraint(
            model_name='watchedsecurity',
            constraint=models.UniqueConstraint(fields=('user', 'security'), name='security_watched_once'),
        ),
    ]
