# SPDX-License-Identifier: GPL-2.0-only
"""The report pages, in a real browser."""

import html
import json
import os
import shutil
import subprocess
from pathlib import Path
from typing import Any, Sequence
from xml.etree import ElementTree

from support import CASES, SCENARIOS, CommandTest

NAMES = ["<b>A&B</b>", "=1+1", 'back\\N"&amp;']

# Goes into the head of a copy of each page, presses every button, and reports what it saw.
PROBE = """<script>
const seen = {errors: [], saved: [], tables: {}};
addEventListener('error', event => seen.errors.push(event.message || 'a resource failed'), true);
const blobs = [];
Blob = class { constructor(parts) { blobs.push(parts.join('')); } };
URL.createObjectURL = () => '';
HTMLAnchorElement.prototype.click = function() { seen.saved.push([this.download, blobs.pop()]); };
addEventListener('load', () => {
  document.querySelectorAll('button').forEach(button => button.click());
  for (const table of document.querySelectorAll('table'))
    seen.tables[table.id] = [...table.rows].map(row => [...row.cells].map(c => c.textContent));
  seen.figures = [...document.querySelectorAll('figure > svg')].map(svg => ({
    width: svg.getBoundingClientRect().width,
    axes: [...svg.querySelectorAll('.axis')].map(label => label.textContent)}));
  seen.foreign = document.querySelectorAll('b, [src], [href]:not([href^="data:"])').length;
  seen.opening = [...document.body.children].slice(0, 2).map(part => part.textContent);
  parent.pages[name] = seen;
});
</script>"""

# Chromium is slow to start, so one page holds all the others in frames.
FRAMES = """<!DOCTYPE html><meta charset="utf-8"><script>
var pages = {};
addEventListener('load', () => { document.body.textContent = JSON.stringify(pages); });
</script><body>"""

QUICK_HARBOUR = [SCENARIOS / "harbour.csv", "--packet", "200ms", "--work", 10]
QUICK_SCATTERED = [CASES / "scattered-20.json", "--duration", "300s", "--work", 30]
COMMANDS: "dict[str, Sequence[object]]" = {
    "line": "compare line:4,2 --work 10".split(),
    "harbour": ["compare", *QUICK_HARBOUR, "--uncertainty", "position=5"],
    "scattered": ["compare", *QUICK_SCATTERED, "--macs", "greedy,framed"],
    "shared": "solve field:4,1500 --objective delay --load 0.05 --work 5".split(),
    "mission": ["solve", SCENARIOS / "survey.csv", *"--packet 1 --duration 300 --work 5".split()],
    "region": "region line:5,2 --pair 1,4".split(),
    "reproduce": "reproduce simulation".split(),
    "sweep": "sweep --hops 2,3 --load 0.3 --seeds 3 --slots 200 --work 5 --out s.csv".split(),
    "names": "solve =named.json".split(),
}


def render(folder: Path, names: "list[str]") -> Any:
    """What the probe saw in each of the pages."""
    frames = FRAMES
    for name in names:
        page = (folder / f"{name}.html").read_text().replace("<title>", PROBE + "<title>", 1)
        frames += f'<iframe name="{name}" width="1200" srcdoc="{html.escape(page)}"></iframe>'
    index = folder / "index.html"
    index.write_text(frames)
    browser = [shutil.which("chromium") or "chromium", "--headless", "--disable-gpu"]
    browser += ["--no-first-run", "--disable-background-networking", "--disable-sync"]
    browser += ["--disable-component-update", "--disable-quic", "--enable-logging=stderr"]
    browser += ["--no-sandbox"] if os.geteuid() == 0 else []
    browser += [f"--user-data-dir={folder}/profile", "--dump-dom", index.as_uri()]
    result = subprocess.run(browser, capture_output=True, text=True, check=True)
    if "CONSOLE" in result.stderr:
        raise AssertionError(result.stderr)
    return json.loads(html.unescape(result.stdout.split("<body>")[1].split("</body>")[0]))


class Pages(CommandTest):
    results: "dict[str, Any]" = {}
    pages: "dict[str, Any]" = {}

    def setUp(self) -> None:
        super().setUp()
        triangle = json.loads((CASES / "triangle.json").read_text())
        self.write("=named.json", {**triangle, "nodes": NAMES})
        if not self.pages:
            for name, words in COMMANDS.items():
                self.results[name] = self.json_of(*words, "--report", f"{name}.html")
            self.pages.update(render(self.folder, list(COMMANDS)))

    def page(self, name: str) -> Any:
        """Checks what holds for every page."""
        seen = self.pages[name]
        self.assertEqual((seen["errors"], seen["foreign"]), ([], 0))
        self.assertEqual(len(seen["saved"]), len(seen["figures"]))
        self.assertGreater(len(seen["figures"]), 0)
        for figure, (file, svg) in zip(seen["figures"], seen["saved"]):
            self.assertGreater(figure["width"], 300)
            self.assertEqual(len(list(filter(None, figure["axes"]))), 2)
            self.assertTrue(file.endswith(".svg"))
            self.assertEqual(ElementTree.fromstring(svg).tag, "{http://www.w3.org/2000/svg}svg")
        self.assertIn(f"--report {name}.html", dict(seen["tables"]["provenance"])["command"])
        return seen

    def test_comparisons_show_the_numbers_of_the_json(self) -> None:
        for name in ("line", "harbour", "scattered"):
            runs, seen = self.results[name]["runs"], self.page(name)
            axes = [figure["axes"][0] for figure in seen["figures"]]
            self.assertIn("longest wait (s)", axes)
            self.assertIn("offered load (time on air / time)", axes)
            rows = seen["tables"]["runs"][1:]
            self.assertEqual([row[0] for row in rows], [run["mac"] for run in runs])
            keys = "predicted utilisation throughput_bps longest_wait_s light_delay_s"
            keys += " energy_j_per_bit offered lost"
            for row, run in zip(rows, runs):
                for cell, key in zip(row[1:], keys.split()):
                    self.assertAlmostEqual(float(cell), run[key], delta=6e-4 * max(1, run[key]))

    def test_a_region_shows_its_vertices(self) -> None:
        region, seen = self.results["region"], self.page("region")
        self.assertEqual([row[:-1] for row in seen["tables"]["vertices"][1:]], region["vertices"])
        self.assertIn("4->5", seen["figures"][0]["axes"][1])
        self.assertIn("framed", seen["saved"][0][1])

    def test_reproduce_and_sweep_have_plots(self) -> None:
        results = self.results["reproduce"]["results"]
        shown = self.page("reproduce")["tables"]["simulation"][1:]
        self.assertEqual([row[2] for row in shown], [result["computed"] for result in results])
        self.assertGreater(float(self.page("sweep")["tables"]["sweep"][1][4]), 0, "an interval")

    def test_a_comparison_opens_with_the_site_and_the_finding(self) -> None:
        runs, seen = self.results["harbour"]["runs"], self.page("harbour")
        title, finding = seen["opening"]
        self.assertEqual(title, "harbour")
        most = max(run["throughput_bps"] for run in runs)
        least = min(run["light_delay_s"] for run in runs)
        self.assertIn("positions within 5 m, delay-aware", finding)
        self.assertRegex(finding, rf"most: (about )?{most:.0f} b/s")
        self.assertRegex(finding, rf"least: (about )?{least:.4g} s")
        self.assertIn("position error of each node (m)", [f["axes"][0] for f in seen["figures"]])

    def test_shared_turns_are_drawn_by_name(self) -> None:
        names = {turn["link"] for turn in self.results["shared"]["timetable"]}
        seen = self.page("shared")
        self.assertEqual({row[0] for row in seen["tables"]["starts"][1:]}, names)
        drawn = ElementTree.fromstring(dict(seen["saved"])["one-period-of-the-schedule.svg"])
        self.assertLessEqual(names, set(drawn.itertext()))

    def test_a_mission_shows_its_tracks_and_one_phase(self) -> None:
        phases, seen = self.results["mission"]["phases"], self.page("mission")
        tracks, over_time, space_time = (svg for _, svg in seen["saved"][:3])
        self.assertEqual(tracks.count('class="track"'), 4)
        self.assertLessEqual({"gateway", "auv4"}, set(ElementTree.fromstring(tracks).itertext()))
        self.assertIn("time in the mission (s)", over_time)
        ends = [each["start_s"] + each["rounds"] * each["period_s"] for each in phases]
        middle = 1 + sum(end < 150 for end in ends)
        self.assertRegex(space_time, f"delay-aware, phase ({middle}|{middle - 1})<")
        self.assertIn(f"300 s in {len(phases)} phases", dict(seen["tables"]["summary"])["mission"])

    def test_names_stay_text(self) -> None:
        scenario, solved, seen = "=named.json", self.results["names"], self.page("names")
        self.assertEqual(
            seen["tables"]["rates"][1:], list(map(list, zip(solved["links"], solved["rates"])))
        )
        self.run_program("graph", scenario, "--reduced-dot", "graph.dot")
        drawn = subprocess.check_output(["dot", "-Tsvg", "graph.dot"], cwd=self.folder, text=True)
        for svg in (seen["saved"][0][1], drawn):
            text = "".join(ElementTree.fromstring(svg).itertext())
            for name in NAMES:
                self.assertIn(name, text)
        self.run_program("solve", scenario, "--csv", "plan.csv")
        self.run_program("sweep", scenario, "--slots", 20, "--out", "sweep.csv")
        for file in ("plan.csv", "sweep.csv"):
            table = (self.folder / file).read_text()
            self.assertIn("'=", table)
            self.assertNotRegex(table, r"(?m)(^|,)\"?=")
