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
            name='InformationDocument',
            fields=[
                ('case_ptr', models.OneToOneField(auto_created=True, on_delete=django.db.models.deletion.CASCADE, parent_link=True, primary_key=True, serialize=False, to='exchange.case')),
                ('document_type', models.CharField(choices=[('single', 'Document of a single series'), ('base', 'Base document'), ('supplement', 'Supplement')], max_length=20)),
                ('security_type', models.CharField(choices=[('bond', 'Bond'), ('government', 'Government security'), ('share', 'Share')], max_length=20)),
                ('isin', models.CharField(blank=True, max_length=12)),
                ('approval_confidential', models.BooleanField()),
                ('approved_at', models.DateTimeField(null=True)),
                ('published_at', models.DateTimeField(null=True)),
                ('issuer_site_link', models.URLField(blank=True, max_length=500)),
                ('supervisor_store_link', models.URLField(blank=True, max_length=500)),
                ('amends', models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name='supplements', to='listings.informationdocument')),
                ('disclosure', models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='listings.disclosure')),
            ],
            bases=('exchange.case',),
        ),
        migrations.CreateModel(
            name='FinalTerms',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('isin', models.CharField(max_length=12)),
                ('issue_starts', models.DateField()),
                ('issuer_site_link', models.URLField(max_length=500)),
                ('supervisor_store_link', models.URLField(max_length=500)),
                ('published_at', models.DateTimeField(default=exchange.clock.now)),
                ('disclosure', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to='listings.disclosure')),
                ('file', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to='exchange.storedfile')),
                ('document', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='final_terms', to='listings.informationdocument')),
            ],
            options={
                'ordering': ['pk'],
            },
        ),
        migrations.CreateModel(
            name='DocumentVersion',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('number', models.PositiveIntegerField()),
                ('page_count', models.PositiveIntegerField()),
                ('pages', models.JSONField()),
                ('filed_at', models.DateTimeField(default=exchange.clock.now)),
                ('file', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to='exchange.storedfile')),
                ('document', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='versions', to='listings.informationdocument')),
            ],
            options={
                'ordering': ['number'],
            },
        ),
        migrations.CreateModel(
            name='Mark',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('item', models.CharField(max_length=2)),
                ('verdict', models.CharField(blank=True, choices=[('met', 'Met'), ('failed', 'Not met')], max_length=10)),
                ('remark', models.TextField(blank=True)),
                ('at', models.DateTimeField()),
                ('by', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
                ('version', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='marks', to='listings.documentversion')),
            ],
        ),
        migrations.CreateModel(
            name='Omission',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('item', models.CharField(max_length=10)),
                ('ground', models.CharField(choices=[('harm', 'It would seriously harm the issuer, and leaving it out misleads nobody'), ('immaterial', "It is immaterial to the issue and to the issuer's financial position")], max_length=20)),
                ('reasons', models.TextField()),
                ('granted', models.BooleanField(null=True)),
                ('document', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='omissions', to='listings.informationdocument')),
            ],
            options={
                'ordering': ['pk'],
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
            name='SupplementOrder',
            fields=[
                ('case_ptr', models.OneToOneField(auto_created=True, on_delete=django.db.models.deletion.CASCADE, parent_link=True, primary_key=True, serialize=False, to='exchange.case')),
                ('supplement_due', models.DateField(null=True)),
                ('concerns', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='orders', to='listings.informationdocument')),
                ('supplement', models.OneToOneField(null=True, on_delete=django.db.models.deletion.PROTECT, related_name='ordered_in', to='listings.informationdocument')),
            ],
            bases=('exchange.case',),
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
            model_name='documentversion',
            constraint=models.UniqueConstraint(fields=('document', 'number'), name='version_numbered_once'),
        ),
        migrations.AddConstraint(
            model_name='mark',
            constraint=models.UniqueConstraint(fields=('version', 'item'), name='item_marked_once'),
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
