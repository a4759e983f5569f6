"""Opens a viewer.html in headless Chromium, for the tests and for pictures. Needs playwright and Chromium on PATH.

python scripts/browser.py out/viewer.html viewer.png --select B12 --bars
"""

import argparse
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

from playwright.sync_api import Browser, Page, sync_playwright

DESKTOP = (1440, 900)
VIEWS = {"model": "3D", "plan": "Planta", "both": "Ambas"}
_PROGRAMS = ("chromium", "chromium-browser", "google-chrome", "chrome", "msedge")
_QUIET = ("--disable-quic", "--disable-background-networking", "--disable-component-update", "--disable-sync")
_SOFTWARE_WEBGL = ("--disable-gpu", "--enable-unsafe-swiftshader")
_TIMEOUT_MS = 120_000


@dataclass
class Visit:
    """An open page, every address that it asked for, and every error that it raised or logged."""

    page: Page
    requests: list[str] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)

    def settle(self) -> None:
        """Wait until what was asked for is drawn."""
        self.page.evaluate("() => new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))")

    def press(self, label: str) -> None:
        self.page.get_by_role("button", name=label, exact=True).click()
        self.settle()

    def find(self, name: str) -> None:
        self.page.fill("#search", name)
        self.page.press("#search", "Enter")
        self.settle()


def chromium_path() -> str | None:
    return next(filter(None, map(shutil.which, _PROGRAMS)), None)


@contextmanager
def chromium() -> Iterator[Browser]:
    """It draws WebGL in software, so it needs no graphics card."""
    if not (program := chromium_path()):
        raise FileNotFoundError(f"none of {', '.join(_PROGRAMS)} is on PATH")
    flags = [*_QUIET, *_SOFTWARE_WEBGL]
    with sync_playwright() as playwright, playwright.chromium.launch(executable_path=program, args=flags) as browser:
        yield browser


@contextmanager
def visit(
    browser: Browser, viewer: Path, size: tuple[int, int] = DESKTOP, *, scale: float = 1, before: str = ""
) -> Iterator[Visit]:
    """Open a file from disk, offline. `before` is a script that runs ahead of the page's own."""
    viewport = {"width": size[0], "height": size[1]}
    with browser.new_context(viewport=viewport, device_scale_factor=scale, offline=True, locale="pt-BR") as context:
        context.set_default_timeout(_TIMEOUT_MS)
        seen = Visit(context.new_page())
        seen.page.on("request", lambda request: seen.requests.append(request.url))
        seen.page.on("pageerror", lambda error: seen.errors.append(str(error)))
        seen.page.on("console", lambda line: seen.errors.append(line.text) if line.type == "error" else None)
        if before:
            seen.page.add_init_script(before)
        seen.page.goto(viewer.resolve().as_uri())
        seen.settle()
        yield seen


def screenshot(
    viewer: Path,
    picture: Path,
    *,
    view: str = "model",
    select: str = "",
    bars: bool = False,
    whole: bool = False,
    size: tuple[int, int] = DESKTOP,
    scale: float = 1,
) -> None:
    """`select` names an item to come close to, unless `whole`. With `bars`, it is isolated and its bars are shown."""
    with chromium() as browser, visit(browser, viewer, size, scale=scale) as seen:
        seen.press(VIEWS[view])
        if select:
            seen.find(select)
        if bars:
            seen.press("Ver armadura" if select else "Armaduras")
        if whole:
            seen.press("Ver tudo")
        if seen.errors:
            raise RuntimeError("\n".join(seen.errors))
        seen.page.screenshot(path=picture)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("viewer", type=Path)
    parser.add_argument("picture", type=Path)
    parser.add_argument("--view", choices=VIEWS, default="model")
    parser.add_argument("--select", default="", help="the name of an element, a column or a borehole")
    parser.add_argument("--bars", action="store_true")
    parser.add_argument("--whole", action="store_true", help="show the whole site, with the selection")
    screenshot(**vars(parser.parse_args()))


if __name__ == "__main__":
    main()
