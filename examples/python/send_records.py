"""Sends a month of incidents to the example study, corrects one, withdraws one, and closes the month.

Usage: send_records.py BOOTSTRAP_SERVERS YYYY-MM
"""

import sys
from datetime import datetime, timedelta, timezone

from confluent_kafka import KafkaException, Producer

import wire


def send(servers: str, schema: str, records: list[dict]) -> None:
    """Returns once the broker has acknowledged every record."""
    producer = Producer(
        {"bootstrap.servers": servers, "enable.idempotence": True, "message.timeout.ms": 30_000}
    )
    outcomes = []
    for record in records:
        producer.produce(
            "example.input",
            wire.encode(schema, {"series": "incidents"} | record),
            on_delivery=lambda error, message: outcomes.append(error),
        )
        producer.poll(0)
    producer.flush()
    for error in filter(None, outcomes):
        raise KafkaException(error)


def main(servers: str, month: str) -> None:
    start = datetime.strptime(month, "%Y-%m").replace(tzinfo=timezone.utc)
    end = (start + timedelta(days=31)).replace(day=1)

    def incident(number: int, version: int, unit: str, value: float) -> dict:
        # With an id, a record counts once however often it is sent.
        return {"id": f"{month}-{number}", "version": version, "time": start, "unit": unit, "value": value}

    records = [
        incident(1, 1, "bay", 2),
        incident(2, 1, "bay", 1),
        incident(3, 1, "glen", 7),
        incident(4, 1, "moor", 5),
        incident(3, 2, "glen", 4),
        incident(4, 2, "moor", 5) | {"deleted": True},
    ]
    send(servers, "UnitRecord", records)
    # Only now: a watermark must not overtake the records that it speaks for.
    send(servers, "Watermark", [{"time": end}])
    print(f"Sent {len(records)} records and closed {month}")


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(*sys.argv[1:])
