# SPDX-License-Identifier: GPL-2.0-only
"""The commands' keys, exit statuses and files."""

import json
import re
import signal
import subprocess
from pathlib import Path
from typing import Any

from support import CASES, PROGRAM, SCENARIOS, CommandTest, wait_for

THREE_NODES: "dict[str, Any]" = {
    "nodes": [
        {"name": "A", "position": [0, 0, -20]},
        {"name": "B", "position": [1200, 0, -25]},
        {"name": "C", "position": [900, 700, -30]},
    ],
    "packet": "600ms",
}


class Commands(CommandTest):
    def test_every_command_has_help(self) -> None:
        for name in "solve verify simulate compare graph region reproduce sweep".split():
            text = self.run_program(name, "--help").stdout
            for option in ("--json", "--threads", "--jobs"):
                self.assertIn(option, text)

    def test_solve_verify_and_simulate_share_a_file(self) -> None:
        scenario = SCENARIOS / "harbour-flows.json"
        solved = self.json_of("solve", scenario, "--work", 50)
        self.assertEqual([flow["to"] for flow in solved["flows"]], ["pier", "pier", "buoy"])
        saved = self.write("schedule.json", solved)
        self.assertEqual(self.json_of("verify", scenario, saved)["rates"], solved["rates"])
        (run,) = self.json_of("simulate", scenario, "--schedule", saved)["runs"]
        self.assertAlmostEqual(run["utilisation"], solved["utilisation"], places=3)
        self.assertEqual(run["lost"], 0)

    def test_a_collision_is_named_and_needs_force(self) -> None:
        bad = self.write("bad.json", {"schedule": ["10", "01", "00", "00"]})
        self.assertIn(
            "1->2 in slot 0 collides at receiver 2 with 2->3 in slot 1",
            self.run_program("verify", "line:4,2", bad, status=1).stdout,
        )
        command = ["simulate", "line:4,2", "--schedule", bad, "--slots", 100]
        self.assertIn("--force", self.run_program(*command, status=2).stderr)
        (run,) = self.json_of(*command, "--force")["runs"]
        self.assertEqual((run["sent"], run["received"], run["lost"]), (100, 0, 100))

    def test_a_timetable_is_a_schedule_file_as_json_and_as_csv(self) -> None:
        scenario = SCENARIOS / "harbour-gateway.json"
        solved = self.json_of("solve", scenario, "--work", 20, "--csv", "plan.csv")
        saved = self.write("plan.json", {key: solved[key] for key in ("period_s", "timetable")})
        for name in (saved, "plan.csv"):
            verdict = self.json_of("verify", scenario, name)
            for key in ("period_s", "longest_wait_s", "tolerance_s"):
                self.assertEqual(verdict[key], solved[key])
        (run,) = self.json_of("simulate", scenario, "--schedule", "plan.csv", "--duration", 30)[
            "runs"
        ]
        self.assertEqual((run["mac"], run["lost"]), ("given", 0))

    def test_the_edited_half_of_a_file_counts(self) -> None:
        solved = self.json_of("solve", "line:4,2", "--work", 20)
        rows = {"schedule": ["1" * solved["period"]] * 4}
        times = {"timetable": [{**entry, "start_s": 0} for entry in solved["timetable"]]}
        cases: list[tuple[dict[str, Any], list[str], int, str]] = [
            (rows, [], 1, "'schedule' or its grid was edited"),
            ({"slot_s": 0.5}, [], 1, "'schedule' or its grid was edited"),
            (times, [], 1, "'timetable' or its period was edited"),
            ({**rows, **times}, [], 2, "delete the other"),
            ({}, ["--slot", "500ms"], 1, ""),
            ({}, ["--margin", "100ms"], 1, "collisions of the margin"),
        ]
        for edit, words, status, message in cases:
            saved = self.write("edited.json", {**solved, **edit})
            result = self.run_program("verify", "line:4,2", saved, *words, status=status)
            self.assertIn(message, result.stderr)

    def test_a_timetable_names_its_collisions_by_time(self) -> None:
        (self.folder / "t.csv").write_text("node,time_s,period_s\n1,3.5,4\n2,1.01,4\n")
        words = ["verify", "line:2,1", "t.csv", "--packet", "500ms"]
        self.assertEqual(self.json_of(*words)["delivered"], [1, 1])
        verdict = self.json_of(*words, "--turnaround", "20ms", status=1)
        lost = {"link": "1->2", "start_s": 3.5, "receiver": "2", "cause": "turnaround"}
        cause = {"link": "2->3", "start_s": 5.01}
        self.assertEqual(verdict["collisions"], [{**lost, "with": [cause]}])
        self.assertEqual(verdict["delivered"], [0, 1])

    def test_a_matrix_becomes_a_row_of_compare(self) -> None:
        (self.folder / "m.txt").write_text("1 1 0 0\n1 0 0 1\n0 0 1 1\n0 1 1 0\n0 0 0 0\n")
        words = ["compare", "line:4,2", "--macs", "tdma", "--schedule", "m.txt", "--work", 20]
        runs = self.json_of(*words)["runs"]
        self.assertEqual([run["mac"] for run in runs], ["tdma", "given"])
        self.assertAlmostEqual(runs[1]["utilisation"], 2, delta=0.01)

    def test_the_slot_of_a_matrix_does_not_bind_delay_aware(self) -> None:
        (self.folder / "m.txt").write_text("1 0\n0 1\n0 0\n")
        site = self.write("site.json", {**THREE_NODES, "links": [["A", "B"], ["B", "C"]]})
        words = ["compare", site, "--macs", "delay-aware", "--duration", 40, "--work", 5]
        (free,) = self.json_of(*words)["runs"]
        ours, given = self.json_of(*words, "--schedule", "m.txt", "--slot", "2s")["runs"]
        self.assertEqual(ours["predicted"], free["predicted"])
        self.assertEqual((given["slot_s"], given["predicted"]), (2, 0.3))

    def test_a_note_names_what_held_delay_aware_back(self) -> None:
        site = self.write("site.json", {**THREE_NODES, "links": "broadcast"})
        words = ["compare", site, "--macs", "delay-aware,tdma", "--work", 5]
        self.assertRegex(
            self.run_program(*words, "--slot", "5s").stdout,
            "tdma delivers more .* slot of 5 s binds only delay-aware",
        )
        self.assertNotIn("delivers more", self.run_program(*words).stdout)

    def test_a_csv_is_routed_for_the_objective_and_says_so(self) -> None:
        site, plan = (CASES / "sites" / name for name in ("csv-routes.json", "csv-routes-plan.csv"))
        words = ["simulate", site, "--objective", "sum", "--schedule", plan, "--json"]
        result = self.run_program(*words)
        self.assertAlmostEqual(json.loads(result.stdout)["runs"][0]["throughput_bps"], 1092, 0)
        self.assertIn("routes, so they were chosen anew", result.stderr)

    def test_advice_on_the_position_tolerance_works(self) -> None:
        site = json.loads((CASES / "sites" / "wide-radii.json").read_text())
        for without_radius in range(2):
            for node in site["nodes"][:without_radius]:
                del node["radius"]
            words = ["solve", self.write("site.json", site), "--work", 5]
            before = self.json_of(*words)["position_tolerance_m"]
            advice = self.run_program(*words).stdout.split("to plan for more: ")[1].split("\n")[0]
            option = re.findall(r"(--uncertainty) (position=\d+m)", advice)
            self.assertEqual(len(option), without_radius)
            radius = int(re.findall(r"each radius to at least (\d+) m", advice)[0])
            nodes = [{**n, "radius": radius} if "radius" in n else n for n in site["nodes"]]
            self.write("site.json", {**site, "nodes": nodes})
            after = self.json_of(*words, *sum(option, ()))["position_tolerance_m"]
            self.assertGreater(after, 1.9 * before)

    def test_an_option_that_cannot_act_is_named(self) -> None:
        radii = CASES / "sites" / "wide-radii.json"
        for option, value in (("--uncertainty", "position=770m"), ("--loss-spell", "9s")):
            errors = self.run_program("solve", radii, option, value, "--work", 1).stderr
            self.assertRegex(errors, f"{option}.* changes nothing")

    def test_what_was_read_is_one_line(self) -> None:
        words = ["solve", CASES / "positions" / "xy-degrees.csv", "--packet", "1s", "--work", 1]
        self.assertIn("look like degrees", self.run_program(*words, status=2).stderr)
        result = self.run_program(*words, "--columns", "longitude=X", "--columns", "latitude=Y")
        self.assertRegex(result.stderr, r"\A.*3 nodes.*970 m east.*depths 30 to 1150 m\n\Z")

    def test_graph_and_region(self) -> None:
        graph = self.json_of("graph", "line:4,1", "--cycles")
        self.assertEqual((graph["vertices"], graph["edges"], graph["cycles"]), (9, 56, 7653))
        region = self.json_of("region", "line:4,2", "--rates", "1,1/10,0,0", "--frame", 10)
        self.assertTrue(region["complete"])
        self.assertIn(["1/2"] * 4, region["vertices"])
        self.assertEqual(region["violated"], {"a": [1, 1, 0, 0], "b": 1})
        self.assertEqual(region["framed"]["facets"], [{"a": [10] * 4, "b": 9}])

    def test_errors_are_one_line_and_a_status(self) -> None:
        short = self.write("short.json", {"schedule": ["1"]})
        modem = {"bit_rate": 9, "payload_bytes": 65001}
        large = self.write("large.json", {"nodes": THREE_NODES["nodes"], "modem": modem})
        for status, cause, words in [
            (2, "--help", "solve"),
            (2, "--nonsense", "solve line:4,2 --nonsense"),
            (2, "line:L,K", "solve line:4"),
            (2, "--objective", "solve line:4,2 --objective best"),
            (2, "2 given for 4", "solve line:4,2 --weights 1,2"),
            (2, "slot", "solve line:4,2 --slot 0"),
            (2, "in slots", f"solve {CASES}/three-way.json --max-period 30s"),
            (2, "ROLE=HEADING", f"solve {SCENARIOS}/harbour.csv --columns depth"),
            (2, "--objective", f"solve {SCENARIOS}/harbour.csv --objective best"),
            (2, "--report", "solve line:4,2 --report no/folder.html"),
            (2, "1 rows", f"verify line:4,2 {short}"),
            (2, "no geometry", f"compare {CASES}/three-way.json"),
            (2, "acoustic", f"compare {SCENARIOS}/radio-triangle.json --macs aloha"),
            (2, "too short", f"region {CASES}/three-way.json --method cycles --blocklength 1"),
            (2, "--payload", "solve field:2,9 --bit-rate 9 --payload 0"),
            (3, "--payload", "solve field:2,9 --bit-rate 9 --payload 65001"),
            (3, "payload_bytes", f"solve {large}"),
            (2, "--load", "solve field:2,9 --load 0"),
            (3, "--load", "compare field:2,9 --load 1001"),
            (3, "load", "sweep field:2,9 --vary load=1,1001 --out no.csv"),
            (3, "--batch", "simulate field:2,9 --load 1 --batch 10001"),
            (3, "--burst", "compare field:2,9 --burst 1e12"),
            (3, "nodes", "solve line:1000000,2"),
            (3, "slots", "simulate line:4,2 --slots 1e12"),
            (3, "resolution", f"solve {SCENARIOS}/radio-triangle.json --slot 10ns"),
            (3, "exact engine", f"solve {CASES}/scattered-20.json --method exact --objective sum"),
            (3, "time limit", "graph line:9,2 --cycles --time-limit 50ms"),
        ]:
            self.assert_refused(cause, words, status)

    def interrupted(self, *words: object) -> "subprocess.CompletedProcess[str]":
        """Presses Ctrl-C as soon as the command heeds it."""
        command = [PROGRAM, *map(str, words)]
        pipe = subprocess.PIPE
        with subprocess.Popen(command, stdout=pipe, stderr=pipe, text=True) as process:

            def catches_sigint() -> bool:
                status = Path(f"/proc/{process.pid}/status").read_text()
                return int(status.split("SigCgt:")[1].split()[0], 16) & 2 != 0

            wait_for(catches_sigint)
            process.send_signal(signal.SIGINT)
            out, errors = process.communicate()
        self.assertIn("interrupted", errors)
        return subprocess.CompletedProcess(command, process.returncode, out, errors)

    def test_ctrl_c_ends_a_simulation_without_a_table(self) -> None:
        for command in ("simulate", "compare"):
            for budget in (("--work", 1), ("--time-limit", "1h")):
                result = self.interrupted(command, "field:8,1500", *budget, "--duration", "9000h")
                self.assertEqual((result.returncode, result.stdout), (130, ""))

    def test_ctrl_c_returns_the_best_so_far(self) -> None:
        site = CASES / "scattered-12.json"
        result = self.interrupted("solve", site, "--time-limit", "1h", "--json")
        solved = json.loads(result.stdout)
        self.assertEqual((result.returncode, solved["interrupted"]), (0, True))
        self.assertNotEqual(solved["value"], "0")
