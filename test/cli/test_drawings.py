# SPDX-License-Identifier: GPL-2.0-only
"""What the pages draw, read back from their SVG by the axes' own labels."""

import re
from typing import Any, Callable
from xml.etree import ElementTree

from support import SCENARIOS, CommandTest

SVG = "{http://www.w3.org/2000/svg}"
HARBOUR: "list[object]" = [SCENARIOS / "harbour.csv", "--packet", "200ms", "--work", 10]
BRIEFLY = ["--duration", "100s"]
# Pixels are written to a tenth, and a figure is over 400 wide.
PART_OF_THE_AXIS = 1e-3

Turn = tuple[str, float, float]


class Drawing:
    """One figure of a page."""

    def __init__(self, svg: str) -> None:
        self.root = ElementTree.fromstring(svg)
        self.title = self.root[0].text or ""
        self.texts = list(self.root.iter(f"{SVG}text"))
        frame = next(box for box in self.root.iter(f"{SVG}rect") if box.get("stroke") == "#444")
        self.left, self.top, self.width, self.height = (
            float(frame.attrib[key]) for key in ("x", "y", "width", "height")
        )

    def ticks(self) -> "list[tuple[float, str]]":
        """The labels under the horizontal axis, by their pixel."""
        return [
            (float(text.attrib["x"]), text.text or "")
            for text in self.texts
            if 0 < float(text.attrib["y"]) - self.top - self.height < 25
        ]

    def seconds(self) -> Callable[[float], float]:
        axis = next(text.text for text in self.texts if text.get("class") == "axis")
        unit = {"time (s)": 1, "time (ms)": 1e-3}[axis or ""]
        (x0, t0), *_, (x1, t1) = ((x, float(label)) for x, label in self.ticks())
        return lambda x: unit * (t0 + (x - x0) * (t1 - t0) / (x1 - x0))

    def window(self) -> float:
        return self.seconds()(self.left + self.width)

    def boxes(self, kind: str) -> "list[tuple[list[float], list[float], str]]":
        found = []
        for box in self.root.iterfind(f".//{SVG}polygon[@class='{kind}']"):
            numbers = [float(number) for number in re.findall(r"[-\d.]+", box.attrib["points"])]
            found.append((numbers[::2], numbers[1::2], box.attrib["fill"]))
        return found

    def turns(self) -> "list[Turn]":
        """The name of each box's row, its start and its end."""
        rows = [text for text in self.texts if float(text.attrib["x"]) < self.left]
        rows = [text for text in rows if text.get("class") != "axis"]
        seconds = self.seconds()
        turns = []
        for xs, ys, _ in self.boxes("turn"):
            row = min(rows, key=lambda text: abs(float(text.attrib["y"]) - 4 - sum(ys) / 4))
            turns.append((row.text or "", seconds(min(xs)), seconds(max(xs))))
        return turns

    def colours(self) -> "dict[str, str]":
        """Of each bar by the label under it, and of each line by its entry in the legend."""
        colours = {}
        for xs, _, fill in self.boxes("bar"):
            colours[min(self.ticks(), key=lambda tick: abs(tick[0] - sum(xs) / 4))[1]] = fill
        parts = list(self.root.iter())
        for text, line, marker in zip(parts, parts[1:], parts[2:]):
            if [part.tag[len(SVG) :] for part in (text, line, marker)] == ["text", "line", "path"]:
                colours[(text.text or "").split(",")[0]] = line.attrib["stroke"]
        if named := re.fullmatch(r"Space and time: ([^,]+).*", self.title):
            (colours[named[1]],) = {fill for _, _, fill in self.boxes("turn")}
        return colours


def repeated(turns: "list[Turn]", period: float, window: float) -> "list[Turn]":
    shifts = [k * period for k in range(int(window / period) + 1)]
    return [(name, shift + start, shift + end) for shift in shifts for name, start, end in turns]


def turns_of(plan: Any) -> "list[Turn]":
    return [(t["link"], t["start_s"], t["start_s"] + t["length_s"]) for t in plan["timetable"]]


class Drawings(CommandTest):
    def page(self, *words: object) -> "tuple[Any, dict[str, Drawing]]":
        result = self.json_of(*words, "--report", "page.html")
        found = re.findall(r"<figure>(.*?)<button", (self.folder / "page.html").read_text(), re.S)
        drawings = {drawing.title: drawing for drawing in map(Drawing, found)}
        self.assertEqual(len(drawings), len(found), "no title stands twice")
        return result, drawings

    def assert_draws(self, drawing: Drawing, turns: "list[Turn]", period: float) -> None:
        window = drawing.window()
        error = PART_OF_THE_AXIS * window

        def inside(all_turns: "list[Turn]") -> "list[Turn]":
            return sorted(turn for turn in all_turns if -error < turn[1] < 0.95 * window)

        drawn, planned = inside(drawing.turns()), inside(repeated(turns, period, window))
        self.assertGreater(len(planned), 2)
        self.assertEqual([turn[0] for turn in drawn], [turn[0] for turn in planned], drawing.title)
        for (_, *seen), (_, *due) in zip(drawn, planned):
            self.assertAlmostEqual(seen[0], due[0], delta=error, msg=drawing.title)
            self.assertAlmostEqual(seen[1], due[1], delta=error, msg=drawing.title)

    def assert_draws_senders(self, drawing: Drawing, plan: Any) -> None:
        senders = [(link.split("->")[0], start, end) for link, start, end in turns_of(plan)]
        self.assert_draws(drawing, senders, plan["period_s"])

    def test_our_timetable_stands_beside_the_frames(self) -> None:
        ours = self.json_of("solve", *HARBOUR)
        for command in (["solve"], ["compare", *BRIEFLY]):
            _, drawings = self.page(*command, *HARBOUR)
            self.assert_draws_senders(drawings["Space and time: delay-aware"], ours)
            schedule = drawings["One period of the schedule"]
            self.assert_draws(schedule, turns_of(ours), ours["period_s"])
            self.assertIn("Space and time: framed, burst 9", drawings)
            self.assertIn("The delay-aware schedule", (self.folder / "page.html").read_text())

    def test_the_row_beside_ours_has_its_own_turns(self) -> None:
        other = self.json_of("solve", *HARBOUR, "--margin", "70ms")
        words = ["compare", *HARBOUR, *BRIEFLY, "--macs"]
        _, drawings = self.page(*words, "delay-aware", "--schedule", self.write("o.json", other))
        self.assert_draws_senders(drawings["Space and time: given"], other)

        # All links of the harbour conflict, so a frame holds one burst.
        result, drawings = self.page(*words, "delay-aware,framed", "--burst", 2)
        frames = drawings["Space and time: framed, burst 2"]
        starts = sorted(start for _, start, _ in frames.turns() if start > -0.01)
        self.assertGreater(len(starts), 3)
        for number, start in enumerate(starts):
            due = number // 2 * result["runs"][1]["slot_s"] + number % 2 * 0.2
            self.assertAlmostEqual(start, due, delta=PART_OF_THE_AXIS * frames.window())

    def test_each_caption_names_the_row_whose_turns_are_drawn(self) -> None:
        for macs, captions in [
            ("tdma,framed,delay-aware", ["delay-aware", "framed, burst 2"]),
            ("delay-aware,tdma", ["delay-aware", "tdma"]),
            ("aloha,node-tdma,delay-aware", ["delay-aware", "node-tdma"]),
            ("framed,greedy", ["greedy", "framed, burst 2"]),
        ]:
            _, drawings = self.page("compare", *HARBOUR, "--burst", 2, *BRIEFLY, "--macs", macs)
            titles = [title for title in drawings if title.startswith("Space and time")]
            self.assertEqual(titles, [f"Space and time: {caption}" for caption in captions])

    def test_a_mac_has_one_colour_on_every_page(self) -> None:
        colours: "dict[str, set[str]]" = {}
        figures = 0
        sweep: "list[object]" = [
            *"sweep field:3,900 --vary margin=1ms,9ms --work 1 --out s.csv".split()
        ]
        for words, macs in [
            (["compare", *HARBOUR], "delay-aware,framed,tdma,greedy,node-tdma"),
            (["compare", *HARBOUR], "aloha,node-tdma,greedy,delay-aware"),
            (sweep, "node-tdma,tdma,delay-aware"),
        ]:
            for drawing in self.page(*words, *BRIEFLY, "--macs", macs)[1].values():
                figures += bool(drawing.colours())
                for mac, colour in drawing.colours().items():
                    colours.setdefault(mac, set()).add(colour)
        self.assertGreater(figures, 15)
        self.assertEqual([len(each) for each in colours.values()], [1] * 6, colours)
        self.assertEqual(len(set().union(*colours.values())), 6)
