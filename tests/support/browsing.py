"""A farm's report, served on loopback and opened in headless Chromium."""

import shutil
import tempfile
import threading
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import quote

from farms import lacking, run
from playwright.sync_api import sync_playwright

from bladewatch._report.server import open_server

BROWSER_FLAGS = [
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    "--disable-background-networking",
]
CHARTS = "Object.values(window[Symbol.for('__evidence-chart-window-debug__')] ?? {})"
# Nothing has loaded or been drawn for half a second.
IS_SETTLED = """() => {
    const has = (selector) => document.querySelector(selector);
    const busy = !has('article h1') || has('[aria-busy=true]');
    const state = [document.body.innerText, window[Symbol.for('chart renders')]].join();
    if (busy || state !== window.lastState) [window.lastState, window.since] = [state, Date.now()];
    return Date.now() - window.since > 500;
}"""
# The titles of each table that is wider than its place, or has a cell that hides some of its text.
CUT_OFF = """() => {
    const edge = document.querySelector('article').getBoundingClientRect().right + 1;
    const hides = (part) => part.scrollWidth > part.clientWidth + 1;
    return [...document.querySelectorAll('article table')]
        .filter((table) => table.getBoundingClientRect().right > edge
            || [table.parentElement, ...table.querySelectorAll('td')].some(hides))
        .map((table) => table.tHead.innerText);
}"""


def tool(*names):
    for name in names:
        if path := shutil.which(name):
            return path
    lacking(f"{names[0]} is not installed")


@contextmanager
def chromium():
    path = tool("chromium", "chromium-browser", "google-chrome")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=BROWSER_FLAGS)


class Reader:
    """Someone reading one site. `faults` holds every error and every request outside it."""

    def __init__(self, context, origin):
        self.origin, self.faults, self.page = origin, [], context.new_page()
        context.on("request", self._check_request)
        self.page.on("pageerror", lambda error: self.faults.append(str(error)))
        self.page.on("console", self._check_message)
        self.page.set_default_timeout(60_000)

    def _check_request(self, request):
        if not request.url.startswith((f"{self.origin}/", "blob:", "data:")):
            self.faults.append(f"request to {request.url}")

    def _check_message(self, message):
        if message.type == "error":
            self.faults.append(f"{message.text} {message.location['url']}")

    def settle(self):
        self.page.evaluate("window.lastState = undefined")
        self.page.wait_for_function(IS_SETTLED, polling=100)
        return self

    def open(self, address):
        self.page.goto(self.origin + address)
        return self.settle()

    def follow(self, text, within="article"):
        before = self.page.url
        self.page.locator(within).get_by_role("link", name=text).first.click()
        self.page.wait_for_url(lambda url: url != before)
        return self.settle()

    def go_to(self, title):
        return self.follow(title, within="aside")

    def choose(self, dropdown, option):
        self.page.get_by_role("combobox", name=dropdown).first.select_option(label=option)
        return self.settle()

    def choose_point(self, chart):
        """Clicks the first point of a chart, to follow its link."""
        before = self.page.url
        x, y = self.page.evaluate(
            f"const chart = {CHARTS}[{chart}];"
            "chart.convertToPixel('grid', chart.getOption().series[0].data[0].value.slice(0, 2))"
        )
        self.page.locator("article canvas").nth(chart).click(position={"x": x, "y": y})
        self.page.wait_for_url(lambda url: url != before)
        return self.settle()

    @property
    def text(self):
        return self.page.locator("article").inner_text()

    @property
    def charts(self):
        """For each chart on the page, the values of each of its series."""
        return self.page.evaluate(
            f"{CHARTS}.map(chart => chart.getOption().series.map("
            "series => series.data.filter(datum => datum.tip).map(datum => datum.value)))"
        )

    @property
    def cut_off_tables(self):
        return self.page.evaluate(CUT_OFF)

    def print_to(self, path):
        """Saves the page as a PDF, and returns the text of each sheet."""
        program = tool("pdftotext")
        self.page.pdf(path=path, format="A4")
        return run(program, "-layout", path, "-").stdout.split("\f")[:-1]

    def tooltip(self, chart, series=0, datum=0):
        self.page.evaluate(
            f"{CHARTS}[{chart}].dispatchAction("
            f"{{type: 'showTip', seriesIndex: {series}, dataIndex: {datum}}})"
        )
        return self.page.locator(".plot-tooltip").last.text_content()


@contextmanager
def reading(browser, site, width=1280, under=""):
    """`under` is the site's path on its host, such as /wind/north."""
    with tempfile.TemporaryDirectory() as folder, open_server(Path(folder, "host"), 0) as server:
        place = Path(folder, f"host{under}")
        place.parent.mkdir(parents=True, exist_ok=True)
        place.symlink_to(site)
        threading.Thread(target=server.serve_forever, daemon=True).start()
        # Far west of UTC, where a date that is read as a time would show as the day before.
        context = browser.new_context(
            viewport={"width": width, "height": 900}, timezone_id="America/Los_Angeles"
        )
        try:
            yield Reader(context, f"http://127.0.0.1:{server.server_port}{quote(under)}")
        finally:
            context.close()
            server.shutdown()
