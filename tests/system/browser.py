"""Use a report in Chromium at two widths; fail on a console error, a request or an overflow.

pip install playwright
python tests/system/browser.py results/report.html [--screenshots DIR]
"""

import argparse
import shutil
from pathlib import Path

from playwright.sync_api import sync_playwright

WIDTHS = {"desktop": 1280, "phone": 375}
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]
SHOWN = """() => [...document.querySelectorAll("section [data-item]")]
    .filter((item) => !item.hidden).map((item) => item.dataset)"""

EMPTY = """() => [...document.querySelectorAll("section[data-section]:not([hidden])")]
    .filter((section) => !section.querySelector("[data-item]:not([hidden])")).map((s) => s.id)"""
FIRST_SCREEN = """() => {
    const seen = (box) => box.height > 0 && box.top < innerHeight;
    const texts = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
    let words = 0;
    for (const range = document.createRange(); texts.nextNode(); ) {
        range.selectNode(texts.currentNode);
        if (!seen(range.getBoundingClientRect())) continue;
        words += texts.currentNode.data.match(/\\S+/g)?.length ?? 0;
    }
    const boxes = [...document.images].map((image) => image.getBoundingClientRect());
    return [boxes.filter((box) => seen(box) && box.bottom <= innerHeight).length, words];
}"""


def check_first_screen(page):
    figures, words = page.evaluate(FIRST_SCREEN)
    print(f"the first screen has {figures} whole figures and {words} words")
    assert figures >= 2
    assert words <= 150
    for mark in page.locator(".trust").all():
        mark.click()
        assert page.locator(mark.get_attribute("href")).is_visible(), mark.text_content()


def check(browser, report, name, screenshots):
    page = browser.new_page(viewport={"width": WIDTHS[name], "height": 800})
    faults = []
    page.on("console", lambda message: message.type == "error" and faults.append(message.text))
    page.on("pageerror", lambda error: faults.append(str(error)))
    allowed = (report.as_uri(), "data:")
    page.on("request", lambda sent: sent.url.startswith(allowed) or faults.append(sent.url))
    page.goto(report.as_uri())
    if screenshots:
        page.screenshot(path=screenshots / f"{name}.png")
    if name == "desktop":
        check_first_screen(page)

    choices = 0
    for select in page.locator("select").all():
        key = "counterfactual" if select.get_attribute("id") == "counterfactual" else "subject"
        options, views = select.evaluate("menu => [...menu.options].map((o) => o.value)"), set()
        for option in [*options[1:], options[0]]:
            select.select_option(value=option)
            shown = page.evaluate(SHOWN)
            assert any(item.get(key) == option for item in shown), f"{option} shows nothing"
            assert not page.evaluate(EMPTY), option
            views.add(str(shown))
            assert page.evaluate("document.documentElement.scrollWidth <= innerWidth"), option
            choices += 1
        assert len(views) == len(options), f"some of {options} show the same"

    closed = page.locator("details:not([open]):not([hidden]) summary").first.element_handle()
    closed.click()
    assert closed.evaluate("summary => summary.parentElement.open")
    assert page.evaluate("[...document.images].every((image) => image.naturalWidth > 0)")
    if screenshots:
        for section in page.locator("section:not([hidden])").all():
            section.evaluate("section => section.scrollIntoView()")
            page.screenshot(path=screenshots / f"{name}-{section.get_attribute('id')}.png")
    assert not faults, faults
    figures = page.locator("img").count()
    print(f"{name}: {choices} choices and {figures} figures, with no error and no request")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("report", type=Path)
    parser.add_argument("--screenshots", type=Path)
    parser.add_argument("--browser", default=shutil.which("chromium"), help="its executable")
    asked = parser.parse_args()
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=asked.browser, args=QUIET)
        for width in WIDTHS:
            check(chromium, asked.report.resolve(), width, asked.screenshots)
