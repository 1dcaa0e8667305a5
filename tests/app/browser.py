"""Uses a report as a reader would, in Chromium without a network, and prints what happened.

Usage: browser.py use REPORT, or browser.py read REPORT. Saved files and print.pdf go to the present folder.
"""

import base64
import fcntl
import json
import os
import subprocess
import sys
import time
from pathlib import Path


class Browser:
    """Speaks the DevTools protocol over descriptors 3 and 4."""

    def __init__(self):
        their_in, self.to_browser = os.pipe()
        self.from_browser, their_out = os.pipe()
        ends = [fcntl.fcntl(end, fcntl.F_DUPFD, 10) for end in (their_in, their_out)]
        options = "--headless --no-sandbox --disable-gpu --disable-background-networking --window-size=1200,900"
        options += " --disable-features=BackForwardCache"
        self.process = subprocess.Popen(
            ["bash", "-c", f'exec chromium "$@" 3<&{ends[0]} 4>&{ends[1]}', "-", *options.split()]
            + ["--host-resolver-rules=MAP * ~NOTFOUND", "--user-data-dir=profile", "--remote-debugging-pipe"],
            pass_fds=ends,
            env={**os.environ, "HOME": os.getcwd()},
            stderr=subprocess.DEVNULL,
        )
        for end in (their_in, their_out, *ends):
            os.close(end)
        self.pending = b""
        self.events = []
        self.session = None
        self.call("Browser.setDownloadBehavior", behavior="allow", downloadPath=os.getcwd())
        target = self.call("Target.createTarget", url="about:blank")["targetId"]
        self.session = self.call("Target.attachToTarget", targetId=target, flatten=True)["sessionId"]
        for domain in "Page", "Log", "Runtime", "Network":
            self.call(f"{domain}.enable")

    def receive(self):
        while b"\0" not in self.pending:
            more = os.read(self.from_browser, 1 << 20)
            assert more, "the browser has ended"
            self.pending += more
        message, self.pending = self.pending.split(b"\0", 1)
        self.events.append(json.loads(message))
        return self.events[-1]

    def call(self, method, **params):
        session = {"sessionId": self.session} if self.session else {}
        os.write(self.to_browser, json.dumps({"id": 1, "method": method, "params": params, **session}).encode() + b"\0")
        while "id" not in (reply := self.receive()):
            pass
        return reply["result"]

    def open(self, url):
        self.call("Page.navigate", url=url)
        self.wait_for_page()

    def leave_and_come_back(self):
        Path("other.html").write_text("<p>Another page</p>")
        self.open(Path("other.html").resolve().as_uri())
        self.call("Page.navigateToHistoryEntry", entryId=self.call("Page.getNavigationHistory")["entries"][-2]["id"])
        self.wait_for_page()
        time.sleep(0.2)  # The browser restores a form's controls after the page has loaded.

    def wait_for_page(self):
        while self.receive().get("method") != "Page.loadEventFired":
            pass

    def value(self, expression):
        result = self.call("Runtime.evaluate", expression=expression, returnByValue=True, userGesture=True)
        assert "exceptionDetails" not in result, result
        return result["result"].get("value")

    def tip_at(self, selector):
        x, y = self.value(
            f"{{const e = document.querySelector({json.dumps(selector)}); e.scrollIntoView({{block: 'center'}});"
            "const r = e.getBoundingClientRect(); [r.x + r.width / 2, r.y + r.height / 2]}"
        )
        self.call("Input.dispatchMouseEvent", type="mouseMoved", x=x, y=y)
        return self.value("document.getElementById('tip').innerText").replace("\n", " / ")

    def save(self, label, button, name):
        self.value(f"document.querySelector('svg[aria-label^=\"{label}\"]').parentNode.querySelectorAll('button')[{button}].click()")
        while not Path(name).exists():
            time.sleep(0.05)


VISIBLE_ROWS = "[...document.querySelectorAll('details.row')].filter(d => d.open).map(d => d.firstChild.textContent).join()"


# For each picture, its title and its texts; and the pairs of level texts that cover each other.
PICTURES = """[...document.querySelectorAll('svg')].filter(svg => svg.checkVisibility()).map(svg => {
  const texts = [...svg.querySelectorAll('text')];
  const level = texts.filter(text => !text.hasAttribute('transform'));
  const meet = (a, b) => a.left < b.right && b.left < a.right && a.top + 3 < b.bottom && b.top + 3 < a.bottom;
  const covered = level.flatMap((a, i) => level.slice(0, i)
    .filter(b => meet(a.getBoundingClientRect(), b.getBoundingClientRect())).map(b => [a.textContent, b.textContent]));
  return [svg.getAttribute('aria-label'), texts.map(text => text.textContent), covered];
})"""


def read(browser, url):
    pictures = browser.value(PICTURES)
    for title, texts, _ in pictures:
        print(f"{title}: |{'|'.join(texts)}|")
    print("repeated:", [(title, text) for title, texts, _ in pictures for text in set(texts)
                        if texts.count(text) > 1 and any(letter.isalpha() for letter in text) and not text[0].isdigit()])
    print("covered:", [pair for _, _, covered in pictures for pair in covered])
    print("bold rows:", browser.value("[...document.querySelector('table').querySelectorAll('td:first-child')]"
                                      ".filter(cell => getComputedStyle(cell).fontWeight > 400).map(cell => cell.innerText).join()"))
    print("first row:", browser.value(VISIBLE_ROWS))


def use(browser, url):
    print("title:", browser.value("document.querySelector('h1').textContent"))
    print("planted:", browser.value("document.querySelectorAll('#planted, img').length"))
    print("first row:", browser.value(VISIBLE_ROWS))
    browser.value("{const s = document.querySelector('select'); s.selectedIndex = s.length - 1; s.dispatchEvent(new Event('change'))}")
    print("chosen row:", browser.value(VISIBLE_ROWS))
    browser.leave_and_come_back()
    print("after Back:", browser.value("document.querySelector('select').selectedOptions[0].text"), "shows", browser.value(VISIBLE_ROWS))
    print("marker:", browser.tip_at("svg[aria-label^=Goodput] circle"))
    print("curve:", browser.tip_at("details[open] .curve"))
    print("node:", browser.tip_at("details[open] svg[aria-label='Nodes and links'] circle"))
    browser.save("Goodput", 0, "goodput.svg")
    browser.save("Goodput", 1, "goodput.csv")
    browser.save("Nodes", 1, "nodes-and-links.csv")
    Path("print.pdf").write_bytes(base64.b64decode(browser.call("Page.printToPDF")["data"]))

    browser.call("Emulation.setScriptExecutionDisabled", value=True)
    browser.open(url)
    print("without scripts:", browser.value("document.querySelectorAll('select, button').length"), "controls,", end=" ")
    print(browser.value("[...document.querySelectorAll('summary')].filter(s => s.offsetHeight).length"), "sections")
    requests = [e["params"]["request"]["url"] for e in browser.events if e.get("method") == "Network.requestWillBeSent"]
    print("other requests:", [request for request in requests if request != url and not request.endswith("/other.html")])
    print("errors:", [e for e in browser.events if e.get("method") in ("Log.entryAdded", "Runtime.exceptionThrown")])


def main():
    url = Path(sys.argv[2]).resolve().as_uri()
    browser = Browser()
    browser.open(url)
    {"use": use, "read": read}[sys.argv[1]](browser, url)
    browser.session = None
    browser.call("Browser.close")
    browser.process.wait()


main()
