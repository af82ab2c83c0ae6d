import django.db.models.deletion
import exchange.clock
import exchange.db.fields
import listings.disclosures.models
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):

    initial = True

    dependencies = [
        ('exchange', '0001_initial'),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name='Disclosure',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('category', models.CharField(choices=[('inside-information', 'Inside information'), ('annual-accounts', "Annual accounts and auditor's report"), ('consolidated-accounts', "Consolidated accounts and auditor's report"), ('no-accounts', 'Statement that no accounts are required'), ('reporting-language', 'Reporting language'), ('investor-contact', 'Investor contact'), ('contact-change', 'Change of contact details'), ('rate-fixing', 'Floating rate'), ('payment', 'Repayment, amortisation or last coupon'), ('missed-payment', 'Failure to pay'), ('exercise-of-rights', 'Exercise of rights'), ('change-of-rights', 'Change of rights'), ('other-venue', 'Admission to another venue'), ('other', 'Other information'), ('information-document', 'Information document'), ('supplement', 'Supplement'), ('final-terms', 'Final terms')], max_length=30)),
                ('title_hu', models.CharField(blank=True, max_length=300)),
                ('body_hu', models.TextField(blank=True)),
                ('title_en', models.CharField(blank=True, max_length=300)),
                ('body_en', models.TextField(blank=True)),
                ('concerns', models.DateField(help_text='The year end, payment day or start of the period.', null=True)),
                ('received_at', models.DateTimeField()),
                ('timed_for', models.DateTimeField(null=True)),
                ('published_at', models.DateTimeField()),
                ('corrects', models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name='corrections', to='listings.disclosure')),
                ('issuer', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to='exchange.firm')),
                ('sent_by', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
            ],
            options={
                'ordering': ['-pk'],
            },
        ),
        migrations.CreateModel(
            name='DisclosedSecurity',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('disclosure', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to='listings.disclosure')),
            ],
            options={
                'abstract': False,
            },
        ),
        migrations.CreateModel(
            name='Security',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('name', models.CharField(max_length=150, verbose_name='Name')),
                ('security_type', models.CharField(choices=[('bond', 'Bond'), ('government', 'Government security'), ('share', 'Share')], max_length=20, verbose_name='Type')),
                ('isin', models.CharField(max_length=12, verbose_name='ISIN')),
                ('ticker', models.CharField(max_length=12, verbose_name='Ticker')),
                ('currency', models.CharField(choices=[('HUF', 'HUF'), ('EUR', 'EUR'), ('USD', 'USD')], max_length=3, verbose_name='Currency')),
                ('face_value', exchange.db.fields.FixedPointField(null=True, verbose_name='Face value')),
                ('quantity', models.BigIntegerField(null=True, verbose_name='Pieces issued')),
                ('issue_date', models.DateField(null=True, verbose_name='Issue date')),
                ('maturity', models.DateField(null=True, verbose_name='Maturity')),
                ('coupon_rate', exchange.db.fields.FixedPointField(null=True, verbose_name='Coupon, % a year')),
                ('registration_price', exchange.db.fields.FixedPointField(verbose_name='Registration price')),
                ('market', models.CharField(choices=[('xbond', 'XBond'), ('xtend', 'Xtend'), ('beta', 'BÉTa')], max_length=10, verbose_name='Market')),
                ('tick', exchange.db.fields.FixedPointField(verbose_name='Tick')),
                ('lot', models.PositiveIntegerField(default=1, verbose_name='Lot')),
                ('registration_day', models.DateField(verbose_name='Registration day')),
                ('first_trading_day', models.DateField(verbose_name='First trading day')),
                ('cleared', models.BooleanField(default=False)),
                ('issuer', models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name='securities', to='exchange.firm')),
            ],
            options={
                'ordering': ['ticker'],
            },
        ),
        migrations.CreateModel(
            name='Filing',
            fields=[
                ('case_ptr', models.OneToOneField(auto_created=True, on_delete=django.db.models.deletion.CASCADE, parent_link=True, primary_key=True, serialize=False, to='exchange.case')),
                ('name', models.CharField(max_length=150, verbose_name='Name')),
                ('security_type', models.CharField(choices=[('bond', 'Bond'), ('government', 'Government security'), ('share', 'Share')], max_length=20, verbose_name='Type')),
                ('isin', models.CharField(max_length=12, verbose_name='ISIN')),
                ('ticker', models.CharField(max_length=12, verbose_name='Ticker')),
                ('currency', models.CharField(choices=[('HUF', 'HUF'), ('EUR', 'EUR'), ('USD', 'USD')], max_length=3, verbose_name='Currency')),
                ('face_value', exchange.db.fields.FixedPointField(null=True, verbose_name='Face value')),
                ('quantity', models.BigIntegerField(null=True, verbose_name='Pieces issued')),
                ('issue_date', models.DateField(null=True, verbose_name='Issue date')),
                ('maturity', models.DateField(null=True, verbose_name='Maturity')),
                ('coupon_rate', exchange.db.fields.FixedPointField(null=True, verbose_name='Coupon, % a year')),
                ('registration_price', exchange.db.fields.FixedPointField(verbose_name='Registration price')),
                ('document_approval_confidential', models.BooleanField()),
                ('requested_first_trading_day', models.DateField(null=True)),
                ('registration_day', models.DateField(null=True)),
                ('first_trading_day', models.DateField(null=True)),
                ('issuer_site_link', models.URLField(blank=True, max_length=500)),
                ('supervisor_store_link', models.URLField(blank=True, max_length=500)),
                ('document', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to='exchange.storedfile')),
                ('security', models.OneToOneField(null=True, on_delete=django.db.models.deletion.PROTECT, related_name='filing', to='listings.security')),
            ],
            options={
                'abstract': False,
            },
            bases=('exchange.case', models.Model),
        ),
        migrations.CreateModel(
            name='DisclosureDraft',
            fields=[
                ('category', models.CharField(choices=[('inside-information', 'Inside information'), ('annual-accounts', "Annual accounts and auditor's report"), ('consolidated-accounts', "Consolidated accounts and auditor's report"), ('no-accounts', 'Statement that no accounts are required'), ('reporting-language', 'Reporting language'), ('investor-contact', 'Investor contact'), ('contact-change', 'Change of contact details'), ('rate-fixing', 'Floating rate'), ('payment', 'Repayment, amortisation or last coupon'), ('missed-payment', 'Failure to pay'), ('exercise-of-rights', 'Exercise of rights'), ('change-of-rights', 'Change of rights'), ('other-venue', 'Admission to another venue'), ('other', 'Other information'), ('information-document', 'Information document'), ('supplement', 'Supplement'), ('final-terms', 'Final terms')], max_length=30)),
                ('title_hu', models.CharField(blank=True, max_length=300)),
                ('body_hu', models.TextField(blank=True)),
                ('title_en', models.CharField(blank=True, max_length=300)),
                ('body_en', models.TextField(blank=True)),
                ('concerns', models.DateField(help_text='The year end, payment day or start of the period.', null=True)),
                ('id', models.CharField(default=listings.disclosures.models.random_key, max_length=32, primary_key=True, serialize=False)),
                ('submission', models.UUIDField(null=True)),
                ('version', models.PositiveIntegerField(default=1)),
                ('created_at', models.DateTimeField(default=exchange.clock.now)),
                ('received_at', models.DateTimeField(null=True)),
                ('timed_for', models.DateTimeField(db_index=True, null=True)),
                ('changed_by', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
                ('corrects', models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='listings.disclosure')),
                ('disclosure', models.OneToOneField(null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='listings.disclosure')),
                ('files', models.ManyToManyField(related_name='+', to='exchange.storedfile')),
                ('issuer', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to='exchange.firm')),
                ('securities', models.ManyToManyField(related_name='+', to='listings.security')),
            ],
            options={
                'ordering': ['-created_at'],
            },
        ),
        migrations.AddField(
            model_name='disclosure',
            name='securities',
            field=models.ManyToManyField(related_name='+', through='listings.DisclosedSecurity', to='listings.security'),
        ),
        migrations.AddField(
            model_name='disclosedsecurity',
            name='security',
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to='listings.security'),
        ),
        migrations.CreateModel(
            name='DisclosedFile',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('position', models.PositiveSmallIntegerField()),
                ('file', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to='exchange.storedfile')),
                ('disclosure', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='attachments', to='listings.disclosure')),
            ],
            options={
                'ordering': ['position'],
                'constraints': [models.UniqueConstraint(fields=('disclosure', 'position'), name='one_file_a_position')],
            },
        ),
        migrations.AddConstraint(
            model_name='security',
            constraint=models.UniqueConstraint(fields=('isin',), name='isin_listed_once'),
        ),
        migrations.AddConstraint(
            model_name='security',
            constraint=models.UniqueConstraint(fields=('ticker',), name='ticker_listed_once'),
        ),
        migrations.AddConstraint(
            model_name='security',
            constraint=models.CheckConstraint(condition=models.Q(('first_trading_day__gte', models.F('registration_day'))), name='registered_before_trading'),
        ),
        migrations.AddConstraint(
            model_name='disclosuredraft',
            constraint=models.UniqueConstraint(fields=('issuer', 'submission'), name='one_draft_a_submission'),
        ),
        migrations.AddConstraint(
            model_name='disclosure',
            constraint=models.CheckConstraint(condition=models.Q(('title_en', ''), ('title_hu', ''), _negated=True), name='disclosure_titled'),
        ),
    ]
