"""Fills or withdraws units FIRST to LAST - 1 of a table that takes several blocks: SERVERS FIRST LAST VERSION."""

import sys
from datetime import datetime, timezone

from send_records import send

servers, first, last, version = sys.argv[1], *map(int, sys.argv[2:])
time = datetime(2023, 6, 1, tzinfo=timezone.utc)
records = [
    {"id": f"large-{n}", "version": version, "deleted": version > 1, "time": time, "unit": f"{n:04}" + "é" * 200, "value": n + 1}
    for n in range(first, last)
]
send(servers, "UnitRecord", records)
