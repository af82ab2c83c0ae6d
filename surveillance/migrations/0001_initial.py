import django.db.models.deletion
import exchange.db.fields
from django.db import migrations, models


class Migration(migrations.Migration):

    initial = True

    dependencies = [
        ('exchange', '0001_initial'),
    ]

    operations = [
        migrations.CreateModel(
            name='Sanction',
            fields=[
                ('case_ptr', models.OneToOneField(auto_created=True, on_delete=django.db.models.deletion.CASCADE, parent_link=True, primary_key=True, serialize=False, to='exchange.case')),
                ('facts', models.TextField()),
                ('rules_breached', models.CharField(max_length=200)),
                ('fine', exchange.db.fields.FixedPointField(null=True)),
            ],
            bases=('exchange.case',),
        ),
    ]
