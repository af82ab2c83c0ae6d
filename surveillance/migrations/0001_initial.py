import django.db.models.deletion
import exchange.clock
import exchange.db.fields
import surveillance.inspections.models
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
            name='ConflictClaim',
            fields=[
                ('case_ptr', models.OneToOneField(auto_created=True, on_delete=django.db.models.deletion.CASCADE, parent_link=True, primary_key=True, serialize=False, to='exchange.case')),
                ('claimant', models.CharField(max_length=200)),
                ('meeting_on', models.DateField()),
                ('authority_finds_conflict', models.BooleanField(null=True)),
            ],
            bases=('exchange.case',),
        ),
        migrations.CreateModel(
            name='DataRequest',
            fields=[
                ('case_ptr', models.OneToOneField(auto_created=True, on_delete=django.db.models.deletion.CASCADE, parent_link=True, primary_key=True, serialize=False, to='exchange.case')),
            ],
            bases=('exchange.case', surveillance.inspections.models.Examination),
        ),
        migrations.CreateModel(
            name='Inspection',
            fields=[
                ('case_ptr', models.OneToOneField(auto_created=True, on_delete=django.db.models.deletion.CASCADE, parent_link=True, primary_key=True, serialize=False, to='exchange.case')),
                ('starts_on', models.DateField()),
                ('inspector_ids', models.JSONField()),
                ('jointly_with', models.CharField(blank=True, max_length=200)),
            ],
            bases=('exchange.case', surveillance.inspections.models.Examination),
        ),
        migrations.CreateModel(
            name='MakingMonth',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('month', models.DateField(unique=True)),
            ],
            options={
                'abstract': False,
            },
        ),
        migrations.CreateModel(
            name='Alert',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('kind', models.CharField(max_length=50)),
                ('key', models.TextField()),
                ('market', models.CharField(blank=True, choices=[('xbond', 'XBond'), ('xtend', 'Xtend'), ('beta', 'BÉTa')], max_length=10)),
                ('day', models.DateField()),
                ('figures', models.JSONField()),
                ('pattern', models.JSONField(null=True)),
                ('link', models.TextField(blank=True)),
                ('raised_at', models.DateTimeField(default=exchange.clock.now)),
                ('still_found', models.BooleanField(default=True)),
                ('state', models.CharField(choices=[('open', 'Open'), ('dismissed', 'Dismissed'), ('escalated', 'Case opened')], db_index=True, default='open', max_length=10)),
                ('assignee', models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
                ('cases', models.ManyToManyField(related_name='alerts', to='exchange.case')),
                ('parties', models.ManyToManyField(related_name='+', to='exchange.firm')),
                ('security', models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='listings.security')),
            ],
        ),
        migrations.CreateModel(
            name='AlertEvent',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('step', models.CharField(choices=[('changed', 'Found again with other figures'), ('lapsed', 'No longer found'), ('found-again', 'Found again'), ('assigned', 'Assigned'), ('released', 'Released'), ('commented', 'Comment'), ('dismissed', 'Dismissed'), ('reopened', 'Reopened'), ('escalated', 'Case opened'), ('exported', 'Evidence exported'), ('sent', 'Evidence sent to the supervisory authority')], max_length=20)),
                ('at', models.DateTimeField(default=exchange.clock.now)),
                ('note', models.TextField(blank=True)),
                ('alert', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='events', to='surveillance.alert')),
                ('by', models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
            ],
            options={
                'ordering': ['-pk'],
            },
        ),
        migrations.CreateModel(
            name='AuthoritySanction',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('against', models.CharField(choices=[('issuer-sanction', 'Issuer'), ('member-sanction', 'Member'), ('trader-sanction', 'Trader')], max_length=20)),
                ('measure', models.CharField(choices=[('warning', 'Warning'), ('fine', 'Fine'), ('suspension', 'Suspension'), ('delisting', 'Delisting'), ('termination', 'Termination of a trading right'), ('ban', 'Ban'), ('revocation', 'Revocation of a sanction')], max_length=20)),
                ('fine', exchange.db.fields.FixedPointField(null=True)),
                ('day', models.DateField()),
                ('number', models.CharField(max_length=100)),
                ('party', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to='exchange.firm')),
                ('trader', models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
            ],
        ),
        migrations.CreateModel(
            name='DailyRatio',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('market', models.CharField(choices=[('xbond', 'XBond'), ('xtend', 'Xtend'), ('beta', 'BÉTa')], max_length=10)),
                ('day', models.DateField()),
                ('messages', models.BigIntegerField()),
                ('pieces', models.BigIntegerField()),
                ('fills', models.BigIntegerField()),
                ('filled', models.BigIntegerField()),
                ('is_market_maker', models.BooleanField()),
                ('count_floor', models.BigIntegerField()),
                ('volume_floor', models.BigIntegerField()),
                ('count_limit', models.BigIntegerField()),
                ('volume_limit', models.BigIntegerField()),
                ('breached', models.BooleanField()),
                ('member', models.ForeignKey(db_index=False, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='exchange.firm')),
                ('security', models.ForeignKey(db_index=False, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='listings.security')),
            ],
            options={
                'ordering': ['-day', 'member_id', 'security_id'],
            },
        ),
        migrations.CreateModel(
            name='DayReview',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('market', models.CharField(choices=[('xbond', 'XBond'), ('xtend', 'Xtend'), ('beta', 'BÉTa')], max_length=10)),
                ('day', models.DateField()),
                ('reviewed_at', models.DateTimeField(null=True)),
                ('runs', models.PositiveIntegerField(default=0)),
                ('failures', models.JSONField(default=dict)),
                ('wanted', models.BooleanField(default=True)),
                ('running_until', models.DateTimeField(null=True)),
                ('retry_at', models.DateTimeField(null=True)),
            ],
            options={
                'constraints': [models.UniqueConstraint(fields=('market', 'day'), name='day_reviewed_once')],
            },
        ),
        migrations.CreateModel(
            name='Evidence',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('made_at', models.DateTimeField()),
                ('alert', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='exports', to='surveillance.alert')),
                ('archive', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to='exchange.storedfile')),
                ('made_by', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
                ('report', models.OneToOneField(null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='exchange.authorityreport')),
            ],
            options={
                'ordering': ['-pk'],
            },
        ),
        migrations.CreateModel(
            name='Excuse',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('kind', models.CharField(choices=[('volatility', 'Extreme volatility'), ('war', 'War, industrial action, civil unrest or cyber sabotage'), ('disorder', 'Disorderly trading conditions'), ('transparency', 'Suspension of transparency'), ('technical', "The market maker's technical trouble"), ('capital', 'Trouble with capital, margin or clearing'), ('short-selling', 'A ban on short selling prevents hedging')], max_length=20)),
                ('start', models.DateTimeField()),
                ('end', models.DateTimeField(null=True)),
                ('published_at', models.URLField(blank=True, max_length=500)),
                ('note', models.TextField(blank=True)),
                ('withdrawn_at', models.DateTimeField(null=True)),
                ('member', models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='exchange.firm')),
                ('security', models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='listings.security')),
            ],
            options={
                'ordering': ['-start', '-pk'],
            },
        ),
        migrations.CreateModel(
            name='Declaration',
            fields=[
                ('case_ptr', models.OneToOneField(auto_created=True, on_delete=django.db.models.deletion.CASCADE, parent_link=True, primary_key=True, serialize=False, to='exchange.case')),
                ('turn', models.CharField(max_length=10)),
                ('excuse', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='declarations', to='surveillance.excuse')),
            ],
            bases=('exchange.case',),
        ),
        migrations.CreateModel(
            name='Fine',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('counted_from_receipt', models.BooleanField()),
                ('counted_from', models.DateField()),
                ('escalated_for', models.DateField(null=True)),
                ('case', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='fines', to='exchange.case')),
                ('claim', models.OneToOneField(on_delete=django.db.models.deletion.PROTECT, related_name='fine', to='exchange.claim')),
                ('resolution', models.OneToOneField(on_delete=django.db.models.deletion.PROTECT, related_name='levied_fine', to='exchange.resolution')),
            ],
        ),
        migrations.CreateModel(
            name='MakingNotice',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('month', models.DateField()),
                ('sent_at', models.DateTimeField(default=exchange.clock.now)),
                ('due', models.DateField()),
                ('outcome', models.CharField(choices=[('open', 'Open'), ('signed', 'Agreement signed'), ('stopped', 'Stopped quoting'), ('ignored', 'Not complied with')], default='open', max_length=10)),
                ('member', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to='exchange.firm')),
                ('security', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to='listings.security')),
            ],
            options={
                'ordering': ['-pk'],
            },
        ),
        migrations.CreateModel(
            name='MakingReport',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('month', models.DateField()),
                ('lines', models.JSONField()),
                ('missed', models.BooleanField()),
                ('sent_at', models.DateTimeField(default=exchange.clock.now)),
                ('corrects', models.OneToOneField(null=True, on_delete=django.db.models.deletion.PROTECT, related_name='correction', to='surveillance.makingreport')),
                ('member', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to='exchange.firm')),
                ('pdf', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to='exchange.storedfile')),
            ],
            options={
                'ordering': ['-month', 'member_id', '-pk'],
            },
        ),
        migrations.CreateModel(
            name='Presence',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('day', models.DateField(db_index=True)),
                ('has_agreement', models.BooleanField()),
                ('required', models.PositiveSmallIntegerField()),
                ('eligible', models.BigIntegerField()),
                ('counted', models.BigIntegerField()),
                ('met', models.BooleanField(null=True)),
                ('is_final', models.BooleanField()),
                ('statuses', models.JSONField()),
                ('continuous', models.JSONField()),
                ('until', models.BigIntegerField()),
                ('member', models.ForeignKey(db_index=False, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='exchange.firm')),
                ('security', models.ForeignKey(db_index=False, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='listings.security')),
            ],
            options={
                'ordering': ['-day', 'member_id', 'security_id'],
            },
        ),
        migrations.CreateModel(
            name='RatioReport',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('month', models.DateField()),
                ('breach_days', models.PositiveSmallIntegerField()),
                ('sent_at', models.DateTimeField(default=exchange.clock.now)),
                ('member', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to='exchange.firm')),
                ('pdf', models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='exchange.storedfile')),
                ('xlsx', models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='exchange.storedfile')),
            ],
            options={
                'ordering': ['-month', 'member_id'],
            },
        ),
        migrations.CreateModel(
            name='RatioWarning',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('market', models.CharField(choices=[('xbond', 'XBond'), ('xtend', 'Xtend'), ('beta', 'BÉTa')], max_length=10)),
                ('day', models.DateField()),
                ('sent_at', models.DateTimeField(default=exchange.clock.now)),
                ('member', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to='exchange.firm')),
            ],
        ),
        migrations.CreateModel(
            name='Sanction',
            fields=[
                ('case_ptr', models.OneToOneField(auto_created=True, on_delete=django.db.models.deletion.CASCADE, parent_link=True, primary_key=True, serialize=False, to='exchange.case')),
                ('facts', models.TextField()),
                ('rules_breached', models.CharField(max_length=200)),
                ('meeting', models.CharField(blank=True, choices=[('asked', 'Asked for'), ('granted', 'Granted'), ('declined', 'Declined'), ('held', 'Held')], max_length=10)),
                ('meeting_on', models.DateField(null=True)),
                ('key', models.CharField(blank=True, db_index=True, max_length=200)),
                ('proposed_measure', models.CharField(blank=True, choices=[('warning', 'Warning'), ('fine', 'Fine'), ('suspension', 'Suspension'), ('delisting', 'Delisting'), ('termination', 'Termination of a trading right'), ('ban', 'Ban'), ('revocation', 'Revocation of a sanction')], max_length=20)),
                ('proposed_fine', exchange.db.fields.FixedPointField(null=True)),
                ('decide_by', models.DateField(null=True)),
                ('measure', models.CharField(blank=True, choices=[('warning', 'Warning'), ('fine', 'Fine'), ('suspension', 'Suspension'), ('delisting', 'Delisting'), ('termination', 'Termination of a trading right'), ('ban', 'Ban'), ('revocation', 'Revocation of a sanction')], max_length=20)),
                ('fine', exchange.db.fields.FixedPointField(null=True)),
                ('months', models.PositiveSmallIntegerField(null=True)),
                ('last_day', models.DateField(null=True)),
                ('reasons', models.TextField(blank=True)),
                ('urgency', models.TextField(blank=True)),
                ('ended_at', models.DateTimeField(null=True)),
                ('levied', models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='surveillance.fine')),
                ('reach', models.ManyToManyField(related_name='+', to='listings.security')),
                ('replaced_by', models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='exchange.resolution')),
                ('resolution', models.OneToOneField(null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='exchange.resolution')),
                ('revises', models.OneToOneField(null=True, on_delete=django.db.models.deletion.PROTECT, related_name='revision', to='surveillance.sanction')),
                ('suspensions', models.ManyToManyField(related_name='+', to='listings.suspension')),
                ('trader', models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
            ],
            bases=('exchange.case',),
        ),
        migrations.CreateModel(
            name='ThresholdChange',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('market', models.CharField(choices=[('xbond', 'XBond'), ('xtend', 'Xtend'), ('beta', 'BÉTa')], max_length=10)),
                ('detector', models.CharField(max_length=30)),
                ('valid_from', models.DateField()),
                ('thresholds', models.JSONField()),
                ('reason', models.TextField()),
                ('made_at', models.DateTimeField()),
                ('made_by', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
            ],
            options={
                'ordering': ['-valid_from', '-pk'],
            },
        ),
        migrations.CreateModel(
            name='YearlyReview',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('subject', models.CharField(choices=[('market-making', 'Market-making parameters'), ('volatility', 'Volatility parameters'), ('ratios', 'Limits of the order-to-trade ratios')], max_length=20)),
                ('year', models.PositiveSmallIntegerField()),
                ('outcome', models.CharField(choices=[('kept', 'The values stay'), ('changed', 'The values are to change')], max_length=10)),
                ('findings', models.TextField()),
                ('at', models.DateTimeField(default=exchange.clock.now)),
                ('by', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
            ],
            options={
                'ordering': ['-pk'],
            },
        ),
        migrations.CreateModel(
            name='Agreement',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('state', models.CharField(choices=[('requested', 'Awaiting signature'), ('in-force', 'In force'), ('ended', 'Ended')], default='requested', max_length=10)),
                ('reference', models.CharField(blank=True, max_length=100)),
                ('signed_at', models.DateTimeField(null=True)),
                ('ended_at', models.DateTimeField(null=True)),
                ('reason', models.TextField(blank=True)),
                ('member', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to='exchange.firm')),
                ('requested', models.ManyToManyField(related_name='+', to='listings.security')),
            ],
            options={
                'ordering': ['-pk'],
                'constraints': [models.UniqueConstraint(condition=models.Q(('ended_at', None)), fields=('member',), name='one_making_agreement')],
            },
        ),
        migrations.AddIndex(
            model_name='alert',
            index=models.Index(fields=['market', 'day'], name='surveillanc_market_489086_idx'),
        ),
        migrations.AddConstraint(
            model_name='alert',
            constraint=models.UniqueConstraint(fields=('kind', 'key'), name='alert_raised_once'),
        ),
        migrations.AddConstraint(
            model_name='authoritysanction',
            constraint=models.UniqueConstraint(fields=('party', 'against', 'number'), name='authority_sanction_once'),
        ),
        migrations.AddIndex(
            model_name='dailyratio',
            index=models.Index(fields=['day', 'market'], name='surveillanc_day_56fe9c_idx'),
        ),
        migrations.AddConstraint(
            model_name='dailyratio',
            constraint=models.UniqueConstraint(fields=('member', 'day', 'security'), name='one_ratio_a_day'),
        ),
        migrations.AddConstraint(
            model_name='makingnotice',
            constraint=models.UniqueConstraint(fields=('member', 'security', 'month'), name='one_making_notice_a_month'),
        ),
        migrations.AddConstraint(
            model_name='makingreport',
            constraint=models.UniqueConstraint(condition=models.Q(('corrects', None)), fields=('month', 'member'), name='one_making_report_a_month'),
        ),
        migrations.AddConstraint(
            model_name='presence',
            constraint=models.UniqueConstraint(fields=('member', 'day', 'security'), name='one_presence_a_day'),
        ),
        migrations.AddConstraint(
            model_name='ratioreport',
            constraint=models.UniqueConstraint(fields=('month', 'member'), name='one_ratio_report_a_month'),
        ),
        migrations.AddConstraint(
            model_name='ratiowarning',
            constraint=models.UniqueConstraint(fields=('member', 'market', 'day'), name='warned_of_ratio_once'),
        ),
        migrations.AddConstraint(
            model_name='sanction',
            constraint=models.UniqueConstraint(condition=models.Q(('key', ''), _negated=True), fields=('key',), name='proposed_once'),
        ),
        migrations.AddConstraint(
            model_name='yearlyreview',
            constraint=models.UniqueConstraint(fields=('year', 'subject'), name='reviewed_once_a_year'),
        ),
    ]
