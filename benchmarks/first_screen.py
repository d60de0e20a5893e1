"""Time how soon a page can be read, with the processor slowed four times.

Usage: python benchmarks/first_screen.py SITE [OTHER_SITE ...]

Each SITE is a built book, such as _build/html. A screen can be read once every formula
in it is typeset and its fonts have come. The clock needs an idle machine. "Busy" is the
processor time of the page's thread with no slowing, which other work changes far less.
"""

import shutil
import sys
from pathlib import Path
from statistics import median

from playwright.sync_api import Browser, sync_playwright

PAGES = (
    "04-hedge.html",
    "06-heat-equation.html",
    "06-heat-equation.html#eq-53",
    "ledger.html",
    "ledger.html#the-paper-s-equations",
)
SLOWDOWN = 4
RUNS = 3
# A time stamp makes the browser report its processor time at that very moment.
WATCH = """requestAnimationFrame(function look() {
  const seen = node => {
    if (!node.checkVisibility({contentVisibilityAuto: true})) return false;
    const box = node.getBoundingClientRect();
    return box.bottom > 0 && box.top < innerHeight;
  };
  const all = selector => [...document.querySelectorAll(selector)];
  const readable = document.readyState !== "loading"
    && !all(".math").some(node => !node.querySelector("mjx-container") && seen(node))
    && (!location.hash || all(location.hash).some(seen))
    && document.fonts.status === "loaded";
  if (readable) setTimeout(() => console.timeStamp(`readable ${performance.now()}`));
  else requestAnimationFrame(look);
})"""


def first_screen(browser: Browser, address: str, rate: int) -> tuple[float, float]:
    """Seconds by the clock, and seconds busy, on a phone-sized screen."""
    page = browser.new_page(viewport={"width": 390, "height": 844})
    tools = page.context.new_cdp_session(page)
    reports: list[dict] = []
    tools.on("Performance.metrics", lambda report: reports.append(report))
    tools.send("Performance.enable", {"timeDomain": "threadTicks"})
    tools.send("Emulation.setCPUThrottlingRate", {"rate": rate})
    page.add_init_script(WATCH)
    page.goto(address, wait_until="commit")
    for _ in range(3000):
        if reports:
            break
        page.wait_for_timeout(100)
    else:
        sys.exit(f"{address} could not be read within five minutes.")
    page.close()
    metrics = {metric["name"]: metric["value"] for metric in reports[0]["metrics"]}
    return float(reports[0]["title"].split()[1]) / 1000, metrics["TaskDuration"]


def main(sites: list[Path]) -> None:
    names = ("chromium", "chromium-browser", "google-chrome")
    path = next(filter(None, map(shutil.which, names)), None)
    print(f"Median of {RUNS}, in seconds: {', then '.join(map(str, sites))}")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=path)
        for name in PAGES:
            print(f"{name:30}", end="")
            for site in sites:
                address = f"{site.resolve().as_uri()}/book/{name}"
                runs = range(RUNS)
                clock = median(
                    first_screen(browser, address, SLOWDOWN)[0] for _ in runs
                )
                busy = median(first_screen(browser, address, 1)[1] for _ in runs)
                print(f"{clock:8.1f} ({busy:.2f} busy)", end="", flush=True)
            print()


if __name__ == "__main__":
    if not sys.argv[1:]:
        sys.exit(__doc__)
    main([Path(name) for name in sys.argv[1:]])
