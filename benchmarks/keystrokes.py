"""From a keystroke to the frame that shows its result, timed inside Chromium."""

import shutil
import statistics
from collections.abc import Iterator

from playwright.sync_api import sync_playwright

from benchmarks.served import new_worksheet, served_demo
from benchmarks.setting import sheet
from tests.browser.driving import QUIET, cell, sign_in

KEYSTROKES = 40

# A timer that is set in an animation frame fires once that frame has been painted.
_WATCH = """() => {
    window.timing = new Promise((resolve) => document.addEventListener("keydown", ({ timeStamp }) => {
        const observer = new MutationObserver(() => {
            observer.disconnect();
            requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - timeStamp)));
        });
        observer.observe(document.querySelector("#grid .mode"), { childList: true });
    }, { once: true, capture: true }));
}"""


def measure() -> Iterator[tuple[str, float, None]]:
    with served_demo(0) as (lab, engineer, _), sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=QUIET)
        page = browser.new_page(base_url=lab.url, viewport={"width": 1400, "height": 900})
        sign_in(page, *lab.logins["engineer"])
        for modes in (40, 400):
            page.goto(new_worksheet(engineer, sheet(modes))[0])
            times = []
            for count in range(KEYSTROKES):
                cell(page, "power").select_text()
                page.wait_for_timeout(150)
                page.evaluate(_WATCH)
                page.keyboard.press(str(count % 9 + 1))
                times.append(page.evaluate("window.timing"))
            yield (
                f"Milliseconds from keystroke to repainted result, {modes} modes (median)",
                statistics.median(times),
                None,
            )
