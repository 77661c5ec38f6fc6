"""Read what a page holds, and what it shows in a browser."""

import html
import json
import os
import re
import shutil
import subprocess

CHROMIUM = next(filter(None, map(shutil.which, ["chromium", "chromium-browser"])), None)
QUIET = [
    *("--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"),
    *("--disable-background-networking", "--disable-component-update"),
]
# Comes before the page's own scripts, so that it sees their errors.
WATCH = """<script>
const faults = [];
addEventListener("error", (event) => faults.push(event.message));
addEventListener("unhandledrejection", (event) => faults.push(String(event.reason)));
addEventListener("securitypolicyviolation", (event) => faults.push(event.blockedURI));
</script>"""
DRIVE = """<script>
const plot = document.getElementById("gantt");
const pause = () => new Promise((resolve) => setTimeout(resolve, 400));
const texts = (selector) => [...document.querySelectorAll(selector)].map((e) => e.textContent);
function mouse(type, time, y, more) {
  const area = plot.querySelector(".nsewdrag"), box = area.getBoundingClientRect();
  const [[left, right], [bottom, top]] = [plot.layout.xaxis.range, plot.layout.yaxis.range];
  area.dispatchEvent(new MouseEvent(type, {
    bubbles: true, ...more,
    clientX: box.left + (box.width * (time - left)) / (right - left),
    clientY: box.top + (box.height * (y - top)) / (bottom - top),
  }));
}
const row = (label) => plot.layout.yaxis.tickvals[plot.layout.yaxis.ticktext.indexOf(label)];
async function hover(time, y) {
  mouse("mousemove", time, y);
  await pause();
  return texts(".hovertext .line");
}
async function drag(from, until, y) {
  mouse("mousedown", from, y, { buttons: 1 });
  mouse("mousemove", until, y, { buttons: 1 });
  mouse("mouseup", until, y);
  await pause();
}
pause().then(async () => { SCRIPT }).catch((error) => { faults.push(String(error)); })
  .then((value) => {
    const output = document.body.appendChild(document.createElement("output"));
    output.textContent = JSON.stringify({ value, faults });
  });
</script>"""


class Page:
    def __init__(self, path):
        self.text = path.read_text()
        self.title = html.unescape(re.search("<h1>(.*?)</h1>", self.text)[1])
        self.facts = dict(re.findall("<dt>(.*?)</dt><dd>(.*?)</dd>", self.text[:10_000]))
        data = json.loads(re.search('type="application/json">(.*?)</script>', self.text)[1])
        self.history, self.schedule = data["history"], data["schedule"]
        schedule = self.schedule or {"tasks": [], "resources": [], "critical": []}
        self.tasks = [(name, start, end) for name, _, start, end, *_ in schedule["tasks"]]
        self.resources = {resource["name"]: resource for resource in schedule["resources"]}
        self.critical = [self.tasks[number] for number in schedule["critical"]]

    def on(self, resource):
        """Its tasks, in order of time."""
        tasks = (self.tasks[number] for number, _, _ in self.resources[resource]["uses"])
        return sorted(tasks, key=lambda task: task[1:])


def in_browser(path, script):
    """What the script returns when run in the page, which must raise no error and fetch nothing."""
    driven = path.with_name("driven.html")
    text = path.read_text().replace("<title>", f"{WATCH}<title>", 1)
    driven.write_text(text + DRIVE.replace("SCRIPT", script))
    flags = [*QUIET, f"--user-data-dir={path.parent / 'profile'}", "--window-size=1200,900"]
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        flags.append("--no-sandbox")
    command = [CHROMIUM, *flags, "--virtual-time-budget=20000", "--dump-dom", driven.as_uri()]
    run = subprocess.run(command, capture_output=True, text=True, timeout=120)
    result = re.search("<output>(.*?)</output>", run.stdout)
    assert result, "the script did not finish"
    outcome = json.loads(html.unescape(result[1]))
    assert outcome["faults"] == []
    return outcome["value"]
