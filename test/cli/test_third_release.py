# SPDX-License-Identifier: GPL-2.0-only
"""The files of the third release still open, and its options, keys and columns are still there."""

from unittest import mock

import test_second_release as second
from support import ROOT
from test_released import key_paths

RELEASED = ROOT / "test" / "released" / "third"
SITE = RELEASED / "site.json"
TRIANGLE = RELEASED / "triangle.json"


class ThirdRelease(second.SecondRelease):
    """Inherits the tests of the options and of a schedule's columns, and gives them these files."""

    def setUp(self) -> None:
        super().setUp()
        files = mock.patch.multiple(second, RELEASED=RELEASED, SITE=SITE)
        files.start()
        self.addCleanup(files.stop)

    def test_schedules_get_the_same_verdict(self) -> None:
        for scenario, name in ((SITE, "site"), (TRIANGLE, "shared")):
            for form in ("json", "csv"):
                with self.subTest(name, form=form):
                    old = second.released(f"{name}-verify.json")
                    new = self.json_of("verify", scenario, RELEASED / f"{name}-schedule.{form}")
                    metres = old.pop("position_tolerance_m")
                    self.assertAlmostEqual(new["position_tolerance_m"] / metres, 1, places=2)
                    self.assertEqual({key: new.get(key) for key in old}, old)

    def test_a_schedule_still_collides_in_a_sea_that_it_was_not_made_for(self) -> None:
        old = second.released("shared-collisions.json")
        schedule = RELEASED / "shared-schedule.json"
        new = self.json_of("verify", TRIANGLE, schedule, "--uncertainty", "clock=10ms", status=1)
        self.assertEqual((new["collision_free"], new["delivered"]), (False, old["delivered"]))
        self.assertEqual(key_paths(old) - key_paths(new), set())

    def test_every_key_is_still_written(self) -> None:
        rows = "--macs delay-aware,node-tdma --load 0.05 --batch 2 --actual position=2m".split()
        delay = "--objective delay --load 0.1".split()
        commands: dict[str, tuple[object, ...]] = {
            "site-schedule.json": ("solve", SITE, "--work", 10),
            "shared-schedule.json": ("solve", TRIANGLE, *delay, "--work", 10),
            "site-compare.json": ("compare", SITE, *rows, "--duration", "300s", "--work", 1),
        }
        for name, words in commands.items():
            with self.subTest(name):
                missing = key_paths(second.released(name)) - key_paths(self.json_of(*words))
                # A better plan for the triangle may share no turn, and then has no arrivals.
                self.assertLessEqual(missing, {"/arrivals"} if TRIANGLE in words else set())

    def test_a_sweep_has_every_column_in_its_place(self) -> None:
        self.run_program(
            *"sweep field:3,1000 --packet 200ms --macs delay-aware,node-tdma --work 2".split(),
            *"--vary uncertainty.position=0,20 --vary delivery=1,0.8".split(),
            *"--duration 60s --out sweep.csv".split(),
        )
        old, new = (
            (folder / "sweep.csv").read_text().splitlines()[0].split(",")
            for folder in (RELEASED, self.folder)
        )
        self.assertEqual(new[: len(old)], old)
