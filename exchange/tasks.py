from celery import shared_task

from exchange.outbox.messages import deliver_due


@shared_task
def deliver_outbox() -> None:
    deliver_due()
