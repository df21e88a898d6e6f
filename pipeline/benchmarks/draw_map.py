#!/usr/bin/env python3
"""Times the dashboard's map in headless Chromium, which needs chromedriver on the PATH.

Usage: draw_map.py ADDRESS...   such as 'http://127.0.0.1:8080/#map'

For each address it prints the milliseconds from opening the page, with an empty cache, to the
frame that shows the map: the first time, and the median of the next five. Then come the medians
of the painting alone, which a zoom repeats, and of the processor time of the page's thread, which
a busy machine changes least.
"""
import json
import os
import re
import statistics
import subprocess
import sys
import urllib.request

REPEATS = 5
FLAGS = """--headless --disable-gpu --disable-quic --no-first-run --disable-sync --disable-dev-shm-usage
    --disable-background-networking --disable-component-update --window-size=1440,1000""".split()

# Runs before the page's own scripts. The second frame starts only when the first has been drawn.
WATCH = """
window.drawn = new Promise((resolve) => new PerformanceObserver((list) => {
  const [map] = list.getEntriesByName('map');
  if (map) requestAnimationFrame(() => requestAnimationFrame(() => resolve([performance.now(), performance.now() - map.startTime])));
}).observe({ type: 'measure' }));
"""


def call(address, body=None, method="POST"):
    request = urllib.request.Request(address, json.dumps(body or {}).encode(), method=method)
    with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request) as response:
        return json.load(response)["value"]


def devtools(session, command, **parameters):
    return call(session + "/goog/cdp/execute", {"cmd": command, "params": parameters})


def measure(session, address):
    call(session + "/url", {"url": "about:blank"})
    devtools(session, "Network.clearBrowserCache")
    devtools(session, "Performance.disable")
    devtools(session, "Performance.enable", timeDomain="threadTicks")
    call(session + "/url", {"url": address})
    whole, painting = call(session + "/execute/async", {"script": "drawn.then(arguments[0])", "args": []})
    metrics = {metric["name"]: metric["value"] for metric in devtools(session, "Performance.getMetrics")["metrics"]}
    return whole, painting, 1000 * metrics["TaskDuration"]


def report(session, addresses):
    devtools(session, "Page.addScriptToEvaluateOnNewDocument", source=WATCH)
    print("    first    median  painting processor")
    for address in addresses:
        first = measure(session, address)[0]
        medians = map(statistics.median, zip(*(measure(session, address) for _ in range(REPEATS))))
        print(*(f"{figure:9.0f}" for figure in (first, *medians)), address)


def main(addresses):
    # Chromium cannot keep its sandbox when it runs as root.
    flags = FLAGS + (["--no-sandbox"] if hasattr(os, "geteuid") and os.geteuid() == 0 else [])
    with subprocess.Popen(["chromedriver", "--port=0"], stdout=subprocess.PIPE, text=True) as driver:
        try:
            port = next(found[1] for line in driver.stdout if (found := re.search(r"successfully on port (\d+)", line)))
            sessions = f"http://127.0.0.1:{port}/session"
            started = call(sessions, {"capabilities": {"alwaysMatch": {"goog:chromeOptions": {"args": flags}}}})
            session = f"{sessions}/{started['sessionId']}"
            try:
                report(session, addresses)
            finally:
                call(session, method="DELETE")
        finally:
            driver.terminate()


if __name__ == "__main__":
    main(sys.argv[1:] or sys.exit(__doc__))
