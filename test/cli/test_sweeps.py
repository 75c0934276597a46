# SPDX-License-Identifier: GPL-2.0-only
"""Sweeps: their rows, varied keys, shards and resuming."""

import csv
import html
import re
import statistics
import subprocess
from typing import Optional
from xml.etree import ElementTree

from support import PROGRAM, CommandTest, wait_for

QUICKLY = ["--work", "1", "--duration", "30s", "--macs", "delay-aware,tdma"]
VARIED = ["--vary", "nodes=2,3", "--vary", "uncertainty.position=0,40"]
STUDY = ["sweep", "field:5,1500", *VARIED, "--seeds", "3", *QUICKLY]


def rows_of(text: str) -> "list[dict[str, str]]":
    return list(csv.DictReader(text.splitlines()))


class Sweeps(CommandTest):
    shared: Optional[str] = None

    def sweep(self, name: str, *words: object) -> str:
        self.run_program(*words, "--out", name)
        return (self.folder / name).read_text()

    def study(self) -> str:
        """Runs once for all tests, and leaves its rows in study.csv."""
        Sweeps.shared = Sweeps.shared or self.sweep("study.csv", *STUDY)
        (self.folder / "study.csv").write_text(Sweeps.shared)
        return Sweeps.shared

    def test_longer_bursts_buy_throughput_with_latency(self) -> None:
        words = "sweep line:4,2 --burst 1,3,9,27 --load 0.4,3 --work 20 --slots 1500"
        rows = rows_of(self.sweep("all.csv", *words.split()))
        self.assertEqual(len(rows), 4 * 2 * 3)

        def by_burst(mac: str, load: str, key: str) -> "list[float]":
            return [float(row[key]) for row in rows if (row["mac"], row["load"]) == (mac, load)]

        carried = by_burst("framed", "3", "utilisation")
        self.assertEqual(carried, sorted(set(carried)))
        self.assertGreater(min(by_burst("delay-aware", "3", "utilisation")), 2 * max(carried))
        delays = by_burst("framed", "0.4", "mean_delay_s")
        self.assertGreater(delays[3], 2 * delays[1])
        self.assertLess(max(by_burst("delay-aware", "0.4", "mean_delay_s")), min(delays))

    def test_a_point_is_the_comparison_of_its_keys_and_seed(self) -> None:
        rows = rows_of(self.study())
        self.assertEqual(list(rows[0])[16:19], ["lost", "nodes", "uncertainty.position"])
        self.assertEqual(len(rows), 2 * 2 * 3 * 2)
        self.assertEqual({(row["nodes"], row["links"]) for row in rows}, {("2", "2"), ("3", "6")})
        self.assertEqual({row["lost"] for row in rows}, {"0"})
        last = [row for row in rows if (row["nodes"], row["uncertainty.position"]) == ("3", "40")]
        self.assertEqual(len({row["predicted"] for row in last}), 6, "a site for each seed")
        words = ["compare", "field:3,1500", "--uncertainty", "position=40", "--seed", 3, *QUICKLY]
        for row, run in zip(last[-2:], self.json_of(*words)["runs"]):
            for key in ("throughput_bps", "simulated_score", "gain", "jain_index"):
                self.assertAlmostEqual(float(row[key] or 0), run[key] or 0, places=3)

    def test_the_table_and_the_figure_give_means_and_intervals(self) -> None:
        rates = [float(row["simulated_score"]) for row in rows_of(self.study())]
        gains = [ours / tdma for ours, tdma in zip(rates[6::8], rates[7::8])]
        table = self.run_program(*STUDY, "--out", "study.csv", "--figure", "study.svg").stdout
        last = table.split("\n\n")[0].splitlines()[-1].split()
        self.assertEqual(last[:4], ["3", "40", "tdma", "3"])
        self.assertAlmostEqual(float(last[-2].rstrip("x")), statistics.mean(gains), delta=0.006)
        # Student's t for two degrees of freedom.
        half_width = 4.303 * statistics.stdev(gains) / 3**0.5
        self.assertAlmostEqual(float(last[-1]), half_width, delta=0.006)
        figure = ElementTree.parse(self.folder / "study.svg").getroot()
        self.assertEqual(len(figure.findall(".//*[@class='interval']")), 8 + 4)
        axes = [label.text for label in figure.findall(".//*[@class='axis']")]
        self.assertEqual(axes[::2], ["nodes"] * 3)

    def test_the_released_options_are_varied_keys(self) -> None:
        base = ["sweep", "grid:1,3,500", *QUICKLY]
        old = self.sweep("old.csv", *base, "--packet", "0.1,300ms", "--load", "0.1,1/5")
        new = self.sweep("new.csv", *base, "--vary", "packet=0.1,300ms", "--vary", "load=0.1,1/5")
        self.assertEqual(
            [{**row, "sweep": "", "packet": ""} for row in rows_of(old)],
            [{**row, "sweep": "", "packet": ""} for row in rows_of(new)],
        )

    def test_keys_of_the_simulated_sea_leave_the_plan_alone(self) -> None:
        words = ["sweep", "field:3,1500", "--vary", "actual=exact,position=30m+speed=10", *QUICKLY]
        calm, _, rough, _ = rows_of(self.sweep("sea.csv", *words))
        self.assertEqual(calm["predicted"], rough["predicted"])
        self.assertEqual(calm["lost"], "0")
        self.assertNotEqual(rough["lost"], "0")

    def test_a_key_that_changes_nothing_is_named(self) -> None:
        for number, (words, idle) in enumerate([
            ("--vary interference.noise_db=50,170 --vary margin=1ms,9ms", "interference.noise_db"),
            ("--vary loss_spell=1s,100s", "loss_spell"),
            ("--vary loss_spell=1s,100s --delivery 0.7", ""),
            ("--burst 2,3", "burst"),
        ]):
            command = ["sweep", "field:3,1500", *words.split(), *QUICKLY, "--out", f"{number}.csv"]
            named = re.findall(r"(\S+) changes nothing", self.run_program(*command).stderr)
            self.assertEqual(named, idle.split())

    def test_rows_have_the_notes_of_a_comparison(self) -> None:
        words = "field:8,100 --bit-rate 10000 --payload 100 --load 0.024 --work 5".split()
        words += ["--macs", "delay-aware,node-tdma", "--duration", "2000s"]
        note = self.run_program("compare", *words).stdout.split("\n\n")[1].strip()
        self.assertIn("node-tdma is quicker", note)
        swept = self.run_program("sweep", *words, "--out", "s.csv", "--report", "s.html")
        self.assertIn(note, swept.stdout)
        self.assertIn(note, html.unescape((self.folder / "s.html").read_text()))
        self.assertEqual(rows_of((self.folder / "s.csv").read_text())[1]["note"], note)

    def test_bad_keys_and_values_are_refused_before_any_run(self) -> None:
        for cause, words in [
            ("KEY=V1,V2", "--vary nodes"),
            ("unknown key 'colour'", "--vary colour=1,2"),
            ("unknown key 'uncertainty.depth'", "--vary uncertainty.depth=1"),
            ("nodes", "--vary nodes=4,many"),
            ("margin", "--vary margin=1ms,soon"),
            ("not empty", "--vary margin=1ms,"),
            ("differ", "--vary margin=1ms,1ms"),
            ("delivery", "--vary delivery=0.5,1.5"),
            ("speed", "--vary uncertainty.speed=0,1500"),
            ("actual", "--vary actual.speed=0,1500"),
            ("load", "--vary load=1,-1"),
            ("needs a load", "--vary batch=1,2"),
            ("twice", "--load 1,2 --vary load=3"),
            ("weights", "--vary nodes=2,3 --weights 1,2"),
        ]:
            self.assert_refused(cause, f"sweep field:3,1500 --out no.csv {words}")
            self.assertFalse((self.folder / "no.csv").exists(), words)

    def test_shards_under_gnu_parallel_join_to_the_whole(self) -> None:
        shard = [PROGRAM, *STUDY, "--shard", "{}/2", "--out", "{}.csv"]
        subprocess.run(
            ["parallel", "--will-cite", *shard, ":::", "1", "2"],
            cwd=self.folder,
            check=True,
            stdout=subprocess.DEVNULL,
        )
        first, second = ((self.folder / name).read_text() for name in ("1.csv", "2.csv"))
        self.assertEqual(first + second.split("\n", 1)[1], self.study())

    def test_a_killed_sweep_resumes_to_the_same_file(self) -> None:
        whole = self.study()
        file = self.folder / "killed.csv"
        words = [PROGRAM, *STUDY, "--out", str(file), "--threads", "1"]
        with subprocess.Popen(words, stdout=subprocess.DEVNULL) as process:
            wait_for(lambda: file.exists() and file.stat().st_size > 500)
            process.kill()
        self.assertEqual(self.sweep(file.name, *STUDY), whole)
        for length in (20, len(whole) - 400, len(whole) - 1):
            file.write_text(whole[:length])
            self.assertEqual(self.sweep(file.name, *STUDY), whole)

    def test_the_file_of_another_sweep_is_left_alone(self) -> None:
        whole = self.study()
        for change in (
            "--duration 50s",
            "--uncertainty clock=1ms",
            "--delivery 0.9",
            "--loss-spell 5s",
            "--reliable",
            "--vary margin=1ms",
        ):
            self.assert_refused("not of this sweep", " ".join([*STUDY, change, "--out study.csv"]))
        other = " ".join(STUDY).replace("0,40", "0,41")
        self.assert_refused("not of this sweep", f"{other} --out study.csv")
        self.assertEqual((self.folder / "study.csv").read_text(), whole)
