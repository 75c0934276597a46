# SPDX-License-Identifier: GPL-2.0-only
"""The options and results for an uncertain sea, lossy links and light loads."""

from support import CASES, SCENARIOS, CommandTest

SITE = ("field:4,1500", "--work", 5)
MOORED = ("--uncertainty", "position=25m,speed=15,clock=2ms")
PAIR: "dict[str, object]" = {
    "nodes": [{"name": "A", "position": [0, 0, 0]}, {"name": "B", "position": [300, 0, 0]}],
    "packet": "200ms",
}


class Sea(CommandTest):
    def test_verify_finds_where_an_exact_plan_breaks(self) -> None:
        self.assertRegex(
            self.run_program("solve", *SITE).stdout,
            r"each node may be [\d.]+ mm off.*--uncertainty position=",
        )
        solved = self.json_of("solve", *SITE)
        saved = self.write("plan.json", solved)
        verdict = self.json_of("verify", *SITE, saved)
        self.assertEqual(verdict["position_tolerance_m"], solved["position_tolerance_m"])
        result = self.run_program("verify", *SITE, saved, "--uncertainty", "position=1m", status=1)
        self.assertRegex(result.stdout, r"\d->\d .* collides at receiver \d with \d->\d ")
        self.assertIn("within the uncertainty", result.stderr)

    def test_verify_names_the_repetition_that_comes_nearest(self) -> None:
        # B sends 10 ms after A's packet has passed, in the next period. That is 15 m of water.
        (self.folder / "t.csv").write_text("node,time_s,period_s\nA,3.7,4\nB,0.11,4\n")
        words = ["verify", self.write("pair.json", PAIR), "t.csv", "--uncertainty"]
        verdict = self.json_of(*words, "position=7m")
        self.assertAlmostEqual(verdict["position_tolerance_m"], 7.5, delta=0.1)
        lost = {"link": "A->B", "start_s": 3.7, "receiver": "B", "cause": "half_duplex"}
        self.assertEqual(
            self.json_of(*words, "position=8m", status=1)["collisions"],
            [{**lost, "with": [{"link": "B->A", "start_s": 4.11}]}],
        )

    def test_a_saved_plan_keeps_its_uncertainty(self) -> None:
        solved = self.json_of("solve", *SITE, *MOORED)
        self.assertEqual(solved["uncertainty"]["position"], 25)
        self.assertGreaterEqual(solved["position_tolerance_m"], 25)
        saved = self.write("plan.json", solved)
        self.assertEqual(self.json_of("verify", *SITE, saved)["uncertainty"], solved["uncertainty"])
        self.run_program("verify", *SITE, saved, "--uncertainty", "position=100", status=1)
        words = ["compare", *SITE, "--schedule", saved, "--macs", "tdma", "--duration", 30]
        self.assertIn("positions within 25 m", self.run_program(*words).stdout)

    def test_actual_overrides_keys_for_the_simulation_alone(self) -> None:
        words = ["simulate", *SITE, "--uncertainty", "clock=1us", "--duration", 30]
        (calm,) = self.json_of(*words)["runs"]
        (rough,) = self.json_of(*words, "--actual", "position=20m")["runs"]
        self.assertEqual((calm["lost"], calm["predicted"]), (0, rough["predicted"]))
        self.assertGreater(rough["lost"], 0)
        self.assertRegex(
            self.run_program(*words, "--actual", "position=20m").stdout,
            "sea +clocks within 1 us\nactual sea +positions within 20 m, clocks within 1 us\n",
        )

    def test_a_link_that_may_drift_out_of_range_is_named(self) -> None:
        site = {**PAIR, "links": [["A", "B"]], "interference": {"model": "range", "range": 310}}
        words = ["solve", self.write("pair.json", site), "--work", 1, "--uncertainty"]
        self.assertIn("A->B may break", self.run_program(*words, "position=6").stderr)
        self.assertNotIn("may break", self.run_program(*words, "position=4").stderr)


class BadOptions(CommandTest):
    def test_errors_name_the_option(self) -> None:
        for option, words in [
            ("--uncertainty", "solve line:4,2 --uncertainty depth=1"),
            ("--uncertainty", "solve line:4,2 --uncertainty 25"),
            ("--uncertainty", "solve line:4,2 --uncertainty position=-1"),
            ("--uncertainty", "solve line:4,2 --uncertainty position=inf"),
            ("--uncertainty", "solve line:4,2 --uncertainty speed=1500"),
            ("--uncertainty", f"solve {CASES}/three-way.json --uncertainty clock=1ms"),
            ("--uncertainty", f"solve {SCENARIOS}/triangle.json --uncertainty position=1"),
            ("--actual", "simulate line:4,2 --actual speed=2000"),
            ("--actual", "compare line:4,2 --actual place=1"),
            ("--delivery", "solve line:4,2 --delivery 1.5"),
            ("--delivery", "solve line:4,2 --delivery nowhere.csv"),
            ("--loss-spell", "simulate line:4,2 --loss-spell 0"),
            ("--reliable", "simulate line:4,2 --retries 2"),
            ("--retries", "simulate line:4,2 --reliable --retries 0.5"),
            ("--load", "solve line:4,2 --objective delay"),
            ("--load", "solve line:4,2 --load 0"),
            ("--load", f"solve {CASES}/three-way.json --load 1"),
            ("--load", "compare line:4,2 --batch 2"),
            ("--batch", "compare line:4,2 --load 1 --batch 0"),
            ("--jobs", "solve line:4,2 --jobs 0"),
            ("--bit-rate", "solve line:4,2 --payload 20"),
        ]:
            self.assert_refused(option, words)
