from celery import shared_task

from trading.public.publisher import publish_due


@shared_task
def publish() -> None:
    publish_due()
