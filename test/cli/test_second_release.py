# SPDX-License-Identifier: GPL-2.0-only
"""The files of the second release still open, and its options and keys are still there."""

import json
import re
from typing import Any

from support import ROOT, CommandTest
from test_released import key_paths

RELEASED = ROOT / "test" / "released" / "second"
SITE = RELEASED / "site.json"
LENGTHS = RELEASED / "lengths.json"


def released(name: str) -> Any:
    return json.loads((RELEASED / name).read_text())


class SecondRelease(CommandTest):
    def test_schedules_get_the_same_verdict(self) -> None:
        self.run_program("verify", LENGTHS, RELEASED / "lengths-schedule.json")
        self.run_program("verify", SITE, RELEASED / "site-schedule.csv")
        verdict = self.json_of("verify", SITE, RELEASED / "site-schedule.json")
        old = released("site-verify.json")
        self.assertEqual({key: verdict.get(key) for key in old}, old)

    def test_every_key_is_still_written(self) -> None:
        rows = "--macs delay-aware,greedy,slotted-aloha --load 0.1 --duration 200s".split()
        commands: dict[str, tuple[object, ...]] = {
            "site-schedule.json": ("solve", SITE),
            "lengths-schedule.json": ("solve", LENGTHS),
            "site-compare.json": ("compare", SITE, *rows),
        }
        for name, words in commands.items():
            with self.subTest(name):
                written = key_paths(self.json_of(*words, "--work", 10))
                self.assertEqual(key_paths(released(name)) - written, set())

    def test_a_schedule_has_every_column_in_its_place(self) -> None:
        self.run_program("solve", SITE, "--work", 10, "--csv", "site-schedule.csv")
        old, new = (
            (folder / "site-schedule.csv").read_text().splitlines()[0].split(",")
            for folder in (RELEASED, self.folder)
        )
        self.assertEqual(new[: len(old)], old)

    def test_every_option_is_still_offered(self) -> None:
        for line in (RELEASED / "options.txt").read_text().splitlines():
            command, *options = line.split()
            with self.subTest(command):
                offered = re.findall(r"--[a-z-]+", self.run_program(command, "--help").stdout)
                self.assertEqual(set(options) - set(offered), set())
