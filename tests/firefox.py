"""Firefox, driven through WebDriver BiDi. Playwright can drive only its own build of Firefox."""

import json
import os
import shutil
import subprocess
from contextlib import closing, contextmanager

import websocket

ADVICE = "Firefox was not found. Install it, or set LOTSIZE_FIREFOX to the path of its program."


def program():
    chosen = os.environ.get("LOTSIZE_FIREFOX")
    names = [chosen] if chosen else ["firefox-esr", "firefox"]
    return next(filter(None, map(shutil.which, names)), None)


class Tab:
    def __init__(self, connection):
        self.connection = connection
        self.errors = []
        self.send("session.new", capabilities={})
        self.send("session.subscribe", events=["log.entryAdded"])
        self.context = self.send("browsingContext.create", type="tab")["context"]

    def send(self, method, **params):
        self.connection.send(json.dumps({"id": 1, "method": method, "params": params}))
        while (reply := json.loads(self.connection.recv()))["type"] == "event":
            if reply["params"]["level"] == "error":
                self.errors.append(reply["params"]["text"])
        assert reply["type"] == "success", reply
        return reply["result"]

    def resize(self, width, height):
        size = {"width": width, "height": height}
        self.send("browsingContext.setViewport", context=self.context, viewport=size)

    def goto(self, address):
        self.send("browsingContext.navigate", context=self.context, url=address, wait="complete")

    def evaluate(self, expression):
        """The value of a JavaScript expression, which may await."""
        script = f"(async () => JSON.stringify(await ({expression}) ?? null))()"
        target = {"context": self.context}
        reply = self.send("script.evaluate", expression=script, target=target, awaitPromise=True)
        assert reply["type"] == "success", reply["exceptionDetails"]["text"]
        return json.loads(reply["result"]["value"])


@contextmanager
def opened(profile):
    """A tab of a new Firefox, which keeps its settings in the folder `profile`."""
    offline = 'user_pref("network.dns.disabled", true); user_pref("network.proxy.type", 0);'
    (profile / "user.js").write_text(offline)  # so that it can't call its maker's servers
    command = [program(), "--headless", "--no-remote", "--profile", profile]
    command += ["--remote-debugging-port", "0"]
    environment = os.environ | {"HOME": str(profile)}
    with subprocess.Popen(command, env=environment, stderr=subprocess.PIPE, text=True) as process:
        try:
            address = next(line for line in process.stderr if "ws://" in line).split()[-1]
            connection = websocket.create_connection(
                f"{address}/session", 180, suppress_origin=True
            )
            with closing(connection):
                yield Tab(connection)
        finally:
            process.terminate()
