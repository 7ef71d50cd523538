"""Talking to a workbench that a test has started: as its page does, and as a person does."""

import http.client
import json
from urllib.parse import urlencode

from redalloc.files.problems import Problems
from redalloc.files.study.tree import from_yaml

PUMPS = """\
# Two duties.
mission: 10 years

components:
  pump: {mtbf: 9000 h, mttr: 12 h, price: 90}    # the usual make
  valve: {mtbf: 50000 h, mttr: 4 h, price: 5}

blocks:
  inlet: valve
  pumps: {choose: [pump], count: {min: 1, max: 3}}
  outlet: valve
"""


def tree_of(text):
    problems = Problems("test")
    tree = from_yaml(text, problems)
    problems.raise_if_any()
    return tree


class Client:
    def __init__(self, port, token, session=None):
        self.port = port
        self.token = token
        self.session = session
        self.origin = f"http://127.0.0.1:{port}"

    def request(self, method, path, body=None, headers=()):
        connection = http.client.HTTPConnection("127.0.0.1", self.port)
        connection.request(method, path, body, dict(headers))
        response = connection.getresponse()
        response.body = response.read()
        connection.close()
        return response

    def ask(self, action, data=None, **asked):
        if action != "state":
            asked.setdefault("revision", self.ask("state")["revision"])
        query = "" if data is None else f"?{urlencode(asked)}"
        body = json.dumps(asked) if data is None else data
        response = self.request("POST", f"/api/{action}{query}", body, {"x-token": self.token})
        return json.loads(response.body)


class Person:
    """Each step waits until the page has drawn its outcome."""

    def __init__(self, page, client):
        self.page = page
        self.session = client.session

    @property
    def text(self):
        self.settle()
        return self.session.document.text

    @property
    def tree(self):
        return tree_of(self.text)

    def settle(self):
        self.page.wait_for_function("() => document.body.ariaBusy === 'false'")

    def field(self, label):
        return self.page.locator(f"[aria-label={json.dumps(label, ensure_ascii=False)}]").first

    def read(self, selector):
        self.settle()
        return self.page.locator(selector).all_inner_texts()

    def tab(self, name):
        self.page.locator(f'[role=tab][aria-label="{name}"]').click()
        self.settle()

    def press(self, name):
        self.page.get_by_role("button", name=name, exact=True).last.click()
        self.settle()

    def type(self, label, text):
        self.field(label).fill(text)
        self.keys("Enter")

    def type_on(self, *texts):
        """Type into one field after another, without waiting for the page in between."""
        for text in texts:
            self.page.keyboard.type(str(text))
            self.page.keyboard.press("Tab")
        self.settle()

    def choose(self, label, option):
        self.field(label).select_option(label=option)
        self.settle()

    def tick(self, label):
        self.field(label).click()
        self.settle()

    def keys(self, *keys):
        for key in keys:
            self.page.keyboard.press(key)
            self.settle()

    def paste(self, label, text):
        self.field(label).evaluate(
            """(box, text) => {
                const clipboardData = new DataTransfer();
                clipboardData.setData("text/plain", text);
                box.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
            }""",
            text,
        )
        self.settle()

    def drop(self, name, text):
        self.page.evaluate(
            """([name, text]) => {
                const dataTransfer = new DataTransfer();
                dataTransfer.items.add(new File([text], name));
                document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
            }""",
            [name, text],
        )

    def answer(self, choice):
        """Press a dialog's button."""
        dialog = self.page.wait_for_selector("dialog")
        self.page.locator("dialog").get_by_role("button", name=choice, exact=True).click()
        self.page.wait_for_function("(dialog) => !dialog.isConnected", arg=dialog)
        self.settle()

    def result(self, title):
        """Wait for a run's page, and return its frame."""
        selector = f'iframe.shown[title="The result of {title}"]'
        self.page.wait_for_selector(f"{selector}, .log.failed, [role=alert]", timeout=240_000)
        assert self.read(".log.failed, [role=alert]") == []
        frame = self.page.frame_locator(selector)
        frame.locator("body[data-ready=true]").wait_for()
        return frame
