import json

from asgiref.sync import async_to_sync, sync_to_async


def listen(response, *steps):
    """The events of a stream's first read, then of the read after each step, as (id, name, data)."""

    async def run():
        chunks = response.streaming_content
        await anext(chunks)
        reads = [await anext(chunks)]
        for step in steps:
            await sync_to_async(step)()
            reads.append(await anext(chunks))
        await chunks.aclose()
        return reads

    assert response["Content-Type"] == "text/event-stream"
    return [
        [_event(block) for block in read.decode().split("\n\n") if "data: " in block]
        for read in async_to_sync(run)()
    ]


def _event(block):
    fields = dict(line.split(": ", 1) for line in block.splitlines())
    return int(fields["id"]) if "id" in fields else None, fields["event"], json.loads(fields["data"])
