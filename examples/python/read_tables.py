"""Follows a study's tables, lags or predictions, and prints each result once it is whole.

Usage: read_tables.py BOOTSTRAP_SERVERS TOPIC
"""

import sys

from confluent_kafka import OFFSET_BEGINNING, Consumer, KafkaException, TopicPartition

import wire


def messages(servers: str, topic: str):
    """Yields each committed key and value, from the topic's start: it is the current state."""
    consumer = Consumer(
        {
            "bootstrap.servers": servers,
            "isolation.level": "read_committed",
            "group.id": "read-tables",  # The client wants one, though no offset is stored.
            "enable.auto.commit": False,
            "auto.offset.reset": "earliest",
        }
    )
    try:
        partitions = consumer.list_topics(topic, timeout=30).topics[topic].partitions
        if not partitions:
            sys.exit(f"There is no topic {topic}; start the study first")
        consumer.assign([TopicPartition(topic, number, OFFSET_BEGINNING) for number in partitions])
        while True:
            message = consumer.poll(1)
            if message is None:
                continue
            if message.error():
                raise KafkaException(message.error())
            yield message.key().decode(), message.value()
    finally:
        consumer.close()


def results(keyed_values):
    """Yields (name/period, blocks) for each whole revision, with no blocks if it was removed."""
    drafts = {}
    current = set()
    for key, value in keyed_values:
        result, index = key.rsplit("/", 1)
        if value is None:
            # A tombstone for a later block only trims a result that has shrunk.
            if index == "0":
                drafts.pop(result, None)
                if result in current:
                    current.remove(result)
                    yield result, []
            continue
        block = wire.decode(value)
        revision = block["stamp"]["revision"]
        # Compaction may have left only part of an earlier revision.
        blocks = [b for b in drafts.pop(result, []) if b["stamp"]["revision"] == revision] + [block]
        if len(blocks) < block["count"]:
            drafts[result] = blocks
        else:
            current.add(result)
            yield result, blocks


def show(result: str, blocks: list[dict]) -> None:
    if not blocks:
        print(f"{result} removed")
        return
    stamp = blocks[0]["stamp"]
    print(f"{result} revision {stamp['revision']}, {stamp['state']}, {len(blocks)} block(s)")
    for block in blocks:
        for remark in filter(None, (block["problem"], block["note"])):
            print(f"  ({remark})")
        for cell in block["cells"]:
            labels = filter(None, (block["predictor"], cell["unit"], cell["source"], cell["target"]))
            value = "missing" if cell["value"] is None else cell["value"]
            print(f"  {' '.join(labels)} {value}")


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    try:
        for whole in results(messages(*sys.argv[1:])):
            show(*whole)
            sys.stdout.flush()
    except KeyboardInterrupt:
        pass
