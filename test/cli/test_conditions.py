# SPDX-License-Identifier: GPL-2.0-only
"""The options and results for an uncertain sea, lossy links and light loads."""

from typing import Any

from support import CASES, SCENARIOS, CommandTest

SITE = ("field:4,1500", "--work", 5)
MOORED = ("--uncertainty", "position=25m,speed=15,clock=2ms")
PAIR: "dict[str, Any]" = {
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

    def test_echoes_are_named_and_a_spread_of_zero_is_none(self) -> None:
        plain = self.run_program("compare", *SITE).stdout
        self.assertEqual(self.run_program("compare", *SITE, "--spread", "0").stdout, plain)
        echoing = self.run_program("compare", *SITE, "--spread", "50ms").stdout
        self.assertRegex(echoing, r"\nspread +50 ms\n")
        saved = self.write("plan.json", self.json_of("solve", *SITE))
        self.run_program("verify", *SITE, saved, "--spread", "50ms", status=1)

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

    def test_five_rows_lose_nothing_in_the_sea_that_they_are_planned_for(self) -> None:
        runs = self.json_of("compare", *SITE, *MOORED, "--duration", 200)["runs"]
        self.assertEqual(
            [(run["mac"], run["lost"]) for run in runs],
            [(mac, 0) for mac in ("delay-aware", "framed", "tdma", "greedy", "node-tdma")],
        )

    def test_a_run_ends_although_its_resends_collide(self) -> None:
        # Both send at once. Each time that one gives up, a packet of the other wakes it again.
        nodes = [{"name": "A", "position": [0, 0, 0]}, {"name": "B", "position": [870, 0, 0]}]
        site = {"nodes": nodes, "packet": "50ms", "margin": "1ms", "reliable": True}
        pair = self.write("pair.json", site)
        words = ["--clock-error", "20ms", "--duration", 200, "--work", 2]
        self.assertIn("still queued", self.run_program("simulate", pair, *words).stderr)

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


class Losses(CommandTest):
    def run_of(self, *words: object) -> Any:
        site = self.write("pair.json", PAIR)
        (run,) = self.json_of("simulate", site, "--work", 2, "--duration", 400, *words)["runs"]
        return run

    def test_losses_are_predicted_and_counted(self) -> None:
        run = self.run_of("--delivery", "70%")
        self.assertAlmostEqual(run["drops"]["phy_error"] / run["sent"], 0.3, delta=0.04)
        predicted = run["predicted_throughput_bps"]
        self.assertAlmostEqual(run["throughput_bps"] / predicted, 1, delta=0.06)
        self.assertEqual((run["retransmissions"], run["duplicates"]), (0, 0))

    def test_reliable_links_resend_up_to_a_limit(self) -> None:
        run = self.run_of("--delivery", 0.7, "--reliable", "--loss-spell", "1s")
        self.assertEqual(run["lost"], 0)
        self.assertGreater(run["retransmissions"], 0.3 * run["received"])
        run = self.run_of("--delivery", 0.7, "--reliable", "--retries", 1)
        self.assertAlmostEqual(run["drops"]["retry_limit"] / run["offered"], 0.09, delta=0.03)

    def test_a_dead_link_is_named(self) -> None:
        (self.folder / "d.csv").write_text("sender,receiver,delivery\nA,B,0.9\nB,A,0\n")
        words = ["solve", self.write("pair.json", PAIR), "--delivery", "d.csv", "--work", 1]
        self.assertIn("nothing arrives on B->A", self.run_program(*words).stderr)

    def test_the_tables_show_losses_and_resends(self) -> None:
        words = ["simulate", *SITE, "--delivery", 0.7, "--reliable", "--duration", 60]
        text = self.run_program(*words).stdout
        self.assertIn("links deliver 70%; each hop is acknowledged", text)
        self.assertIn("resent  duplicates", text)


class Waiting(CommandTest):
    def test_shared_turns_are_saved_checked_and_run(self) -> None:
        load = ["--load", 0.05]
        solve = ["solve", *SITE, "--objective", "delay", *load]
        solved = self.json_of(*solve, "--csv", "plan.csv")
        self.assertEqual(solved["objective"], "delay")
        self.assertFalse({"schedule", "slot_s", "period", "rates", "value"} & set(solved))
        shared = next(turn["link"] for turn in solved["timetable"] if "|" in turn["link"])
        self.assertIn(f",{shared.split('->')[1]},", (self.folder / "plan.csv").read_text())
        self.assertIn(shared, self.run_program(*solve).stdout)
        for name in ("plan.csv", self.write("plan.json", solved)):
            self.assertNotIn(0, self.json_of("verify", *SITE, name)["delivered"])
        (run,) = self.json_of("simulate", *SITE, "--schedule", "plan.json", *load)["runs"]
        self.assertAlmostEqual(run["mean_delay_s"] / solved["predicted_delay_s"], 1, delta=0.1)

    def test_a_load_that_no_schedule_carries_is_named(self) -> None:
        self.assertIn("queues would grow", self.run_program("solve", *SITE, "--load", 3).stderr)
        self.assertGreater(self.json_of("solve", *SITE, "--load", 0.3)["predicted_delay_s"], 0.2)

    def test_batches_wait_longer(self) -> None:
        words = ["simulate", *SITE, "--load", 0.1, "--duration", 1000]
        single, batched = (self.json_of(*words, "--batch", n)["runs"][0] for n in (1, 4))
        self.assertGreater(batched["mean_delay_s"], 2 * single["mean_delay_s"])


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
