import django.db.models.deletion
import exchange.clock
import exchange.db.fields
from django.db import migrations, models


class Migration(migrations.Migration):

    initial = True

    dependencies = [
        ('exchange', '0001_initial'),
    ]

    operations = [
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
            name='Disclosure',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('title', models.CharField(max_length=300)),
                ('category', models.CharField(choices=[('information-document', 'Information document'), ('supplement', 'Supplement'), ('final-terms', 'Final terms')], max_length=30)),
                ('published_at', models.DateTimeField(default=exchange.clock.now)),
                ('file', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to='exchange.storedfile')),
                ('issuer', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to='exchange.firm')),
                ('security', models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='listings.security')),
            ],
            options={
                'ordering': ['-pk'],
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
    ]
