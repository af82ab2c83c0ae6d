import django.db.models.deletion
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
            name='Order',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('market', models.CharField(choices=[('xbond', 'XBond'), ('xtend', 'Xtend'), ('beta', 'BÉTa')], max_length=10, verbose_name='Market')),
                ('key', models.CharField(max_length=100)),
                ('side', models.CharField(choices=[('buy', 'Buy'), ('sell', 'Sell')], max_length=4)),
                ('price', exchange.db.fields.FixedPointField()),
                ('quantity', models.BigIntegerField()),
                ('execution', models.CharField(blank=True, choices=[('', 'Good for the day'), ('ioc', 'Immediate or cancel')], max_length=3)),
                ('entered_at', models.DateTimeField()),
                ('filled', models.BigIntegerField(default=0)),
                ('status', models.CharField(choices=[('open', 'Open'), ('filled', 'Filled'), ('cancelled', 'Cancelled'), ('expired', 'Expired'), ('deleted', 'Deleted')], default='open', max_length=10)),
                ('deletion_reason', models.CharField(blank=True, max_length=50)),
                ('member', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='orders', to='exchange.firm')),
                ('security', models.ForeignKey(db_index=False, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='listings.security')),
                ('trader', models.ForeignKey(db_index=False, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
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
                ('security', models.ForeignKey(db_index=False, on_delete=django.db.models.deletion.PROTECT, related_name='public_trades', to='listings.security')),
            ],
            options={
                'ordering': ['-time', '-pk'],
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
                ('security', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to='listings.security')),
            ],
        ),
        migrations.CreateModel(
            name='Fill',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('member', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='fills', to='exchange.firm')),
                ('order', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='fills', to='trading.order')),
                ('trade', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='fills', to='trading.trade')),
            ],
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
                ('security', models.ForeignKey(db_index=False, on_delete=django.db.models.deletion.PROTECT, related_name='daily_prices', to='listings.security')),
            ],
            options={
                'ordering': ['-day'],
                'constraints': [models.UniqueConstraint(fields=('security', 'day'), name='one_price_a_day')],
            },
        ),
        migrations.CreateModel(
            name='JournalEntry',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('market', models.CharField(choices=[('xbond', 'XBond'), ('xtend', 'Xtend'), ('beta', 'BÉTa')], max_length=10)),
                ('sequence', models.BigIntegerField()),
                ('request', models.CharField(max_length=100, null=True)),
                ('command', models.JSONField()),
                ('events', models.JSONField()),
                ('trader', models.ForeignKey(db_index=False, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
            ],
            options={
                'constraints': [models.UniqueConstraint(fields=('market', 'sequence'), name='journal_in_sequence'), models.UniqueConstraint(fields=('market', 'request'), name='request_handled_once')],
            },
        ),
        migrations.CreateModel(
            name='Membership',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('market', models.CharField(choices=[('xbond', 'XBond'), ('xtend', 'Xtend'), ('beta', 'BÉTa')], max_length=10)),
                ('firm', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='memberships', to='exchange.firm')),
                ('resolution', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to='exchange.resolution')),
            ],
            options={
                'constraints': [models.UniqueConstraint(fields=('firm', 'market'), name='member_once')],
            },
        ),
        migrations.AddIndex(
            model_name='order',
            index=models.Index(condition=models.Q(('status', 'open')), fields=['member'], name='open_orders'),
        ),
        migrations.AddConstraint(
            model_name='order',
            constraint=models.UniqueConstraint(fields=('market', 'key'), name='order_entered_once'),
        ),
        migrations.AddConstraint(
            model_name='order',
            constraint=models.CheckConstraint(condition=models.Q(('filled__lte', models.F('quantity'))), name='not_overfilled'),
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
        migrations.AddIndex(
            model_name='trade',
            index=models.Index(fields=['market', 'id'], name='trading_tra_market_efcd87_idx'),
        ),
    ]
