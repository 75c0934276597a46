# SPDX-License-Identifier: GPL-2.0-only
"""Missions on tracks, through every command."""

import csv
import re
from typing import Any

from support import CASES, CommandTest

SURVEY = CASES / "tracks" / "survey.csv"
MULE = CASES / "tracks" / "mule.csv"
QUICK = ["--packet", "200ms", "--work", 5]
SEA = ["--uncertainty", "position=5m,speed=10,clock=1ms"]
# The vehicle leaves the gateway at 10 m/s, so its delay grows by a second in 150 s.
LEAVING = [
    {"name": "auv", "track": [[0, 1500, 0, 0], [300, 4500, 0, 0]]},
    {"name": "gw", "position": [0, 0, 0]},
]


def phase(start: float, period: float, rounds: int, *turns: "tuple[str, float]") -> Any:
    timetable = [{"link": link, "start_s": at} for link, at in turns]
    return {"start_s": start, "period_s": period, "rounds": rounds, "timetable": timetable}


def starts_in(phases: Any) -> "list[tuple[float, str]]":
    return [
        (each["start_s"] + lap * each["period_s"] + turn["start_s"], turn["link"])
        for each in phases
        for lap in range(each["rounds"])
        for turn in each["timetable"]
    ]


class Missions(CommandTest):
    def test_the_result_is_a_schedule_file_in_both_forms(self) -> None:
        plan = self.json_of("solve", SURVEY, *QUICK, *SEA, "--duration", "2min", "--csv", "p.csv")
        self.assertEqual((plan["duration_s"], plan["continuous_bound"]), (120, None))
        self.assertFalse({"period_s", "timetable", "slot_s"} & set(plan))
        starts = starts_in(plan["phases"])
        on_air = 0.2 * sum(start < 120 for start, _ in starts)
        self.assertAlmostEqual(plan["utilisation"], on_air / 120, delta=0.03)
        with open(self.folder / "p.csv") as file:
            rows = [
                (float(row["phase_start_s"]), float(row["time_s"]), int(row["rounds"]))
                for row in csv.DictReader(file)
            ]
        self.assertEqual(
            rows,
            [
                (each["start_s"], turn["start_s"], each["rounds"])
                for each in plan["phases"]
                for turn in each["timetable"]
            ],
        )
        saved = self.write("p.json", plan)
        for words in ([saved], ["p.csv", "--packet", "200ms", *SEA]):
            verdict = self.json_of("verify", SURVEY, *words)
            self.assertEqual(sum(verdict["delivered"]), len(starts))
            self.assertEqual(verdict["uncertainty"], plan["uncertainty"])
            self.assertEqual(verdict["longest_wait_s"], plan["longest_wait_s"])
        self.assertEqual(self.json_of("verify", SURVEY, saved)["duration_s"], 120)
        self.assertEqual(self.json_of("verify", SURVEY, saved, "--duration", 90)["duration_s"], 90)
        self.run_program("verify", SURVEY, saved, "--uncertainty", "position=60m", status=1)

    def test_the_text_sums_up_a_mission_of_ten_hours(self) -> None:
        site = self.write("s.json", {"nodes": LEAVING})
        result = self.run_program("solve", site, *QUICK, "--duration", "10h")
        self.assertRegex(result.stdout, r"mission +36000 s in \d+ phases, with period")
        self.assertLess(result.stdout.count("\n"), 20)
        self.assertIn("1 moves, from 0 to 300 s, at up to 10 m/s", result.stderr)

    def test_verify_names_each_loss_by_phase_round_and_time(self) -> None:
        site = self.write("s.json", {"nodes": LEAVING, "packet": "200ms"})
        phases = [phase(0, 10, 2), phase(20, 10, 28, ("auv->gw", 0), ("gw->auv", 2.03))]
        saved = self.write("p.json", {"phases": phases})
        verdict = self.json_of("verify", site, saved, status=1)
        # The gateway sends while the vehicle's packet comes in.
        lost = [time for time in range(20, 300, 10) if abs(1 + time / 150 - 2.03) < 0.2]
        self.assertEqual(
            [
                (each["link"], each["start_s"], each["phase"], each["round"], each["cause"])
                for each in verdict["collisions"]
            ],
            [("auv->gw", time, 1, time // 10 - 2, "half_duplex") for time in lost],
        )
        self.assertEqual(verdict["delivered"], [28 - len(lost), 28])
        first = "auv->gw at 130s (phase 2, round 12) collides at receiver gw with gw->auv at 132"
        self.assertIn(first, self.run_program("verify", site, saved, status=1).stdout)
        self.assert_refused(first, f"simulate {site} --schedule {saved}")

    def test_one_timetable_runs_for_the_whole_mission(self) -> None:
        reach = {"model": "range", "range": 4050}
        site = self.write("s.json", {"nodes": LEAVING, "packet": "200ms", "interference": reach})
        timetable = [{"link": "auv->gw", "start_s": 0}]
        saved = self.write("t.json", {"period_s": 10, "timetable": timetable})
        verdict = self.json_of("verify", site, saved, status=1)
        self.assertEqual(
            [(each["start_s"], each["cause"], each["with"]) for each in verdict["collisions"]],
            [(time, "out_of_reach", []) for time in (260, 270, 280, 290)],
        )
        text = self.run_program("verify", site, saved, status=1)
        self.assertIn("(phase 1, round 27) is not sure to reach receiver gw", text.stdout)
        self.assertNotIn("may break", text.stderr)
        self.run_program("verify", site, saved, "--duration", "250s")

    def test_verify_tells_where_the_lengths_differ(self) -> None:
        site = self.write("s.json", {"nodes": LEAVING, "packet": "200ms"})
        saved = self.write("p.json", {"phases": [phase(0, 10, 20, ("auv->gw", 0))]})
        self.assertNotIn("warning", self.run_program("verify", site, saved).stderr)
        longer = self.run_program("verify", site, saved, "--duration", "1h")
        self.assertIn("end at 200 s, so nothing is sent or checked in the last 3400", longer.stderr)
        self.write("s.json", {"nodes": LEAVING, "packet": "200ms", "duration": "1h"})
        replaced = self.run_program("verify", site, saved)
        self.assertIn("using the schedule's 200s, not the scenario's 3600s", replaced.stderr)

    def test_a_shorter_run_takes_the_first_part_of_a_saved_mission(self) -> None:
        # The vehicle comes within reach of the gateway after 150 s.
        nodes = [
            {"name": "auv", "track": [[0, 2500, 0, 0], [240, 100, 0, 0]]},
            {"name": "gw", "position": [0, 0, 0]},
            {"name": "buoy", "position": [-600, 0, 0]},
        ]
        reach = {"model": "range", "range": 1000}
        listed = [{"from": "buoy", "to": "gw"}, {"from": "auv", "to": "gw"}]
        variants: "list[dict[str, Any]]" = [{}, {"links": listed}, {"flows": listed}]
        for more in variants:
            scenario = {"nodes": nodes, "interference": reach, "packet": "200ms", **more}
            site = self.write("s.json", scenario)
            plan = self.json_of("solve", site, "--work", 5, "--csv", "p.csv")
            for saved, seconds in ((self.write("p.json", plan), 100), ("p.csv", 1)):
                verdict = self.json_of("verify", site, saved, "--duration", seconds)
                self.assertEqual(verdict["duration_s"], seconds)
                self.assertEqual(verdict["delivered"][verdict["links"].index("auv->gw")], 0)
                words = [site, "--schedule", saved, "--duration", seconds]
                runs = self.json_of("simulate", *words)["runs"]
                runs += self.json_of("compare", *words, "--work", 5, "--macs", "tdma")["runs"]
                for run in runs:
                    self.assertEqual((run["duration_s"], run["lost"]), (seconds, 0))
                    self.assertGreater(run["sent"], 0)
        self.assertIn("simulated for its first 1 s", self.run_program("simulate", *words).stdout)

    def test_a_score_of_zero_names_who_gets_no_turn(self) -> None:
        def site_with_contact(seconds: float) -> Any:
            auv = {"name": "auv", "track": [[0, 1000 - 10 * seconds, 0, 0], [60, 1500, 0, 0]]}
            reach = {"model": "range", "range": 1000}
            links = [{"from": "auv", "to": "gw"}]
            scenario = {"nodes": [auv, LEAVING[1]], "interference": reach, "links": links}
            return self.write("s.json", scenario)

        why = "the link auv->gw gets no turn in the mission, since its contacts are shorter than"
        self.assertIn(why, self.run_program("solve", site_with_contact(0.05), *QUICK).stderr)
        words = ["compare", site_with_contact(1.2), *QUICK, "--macs", "delay-aware,framed"]
        text = self.run_program(*words, "--report", "r.html").stdout
        self.assertIn("framed scores 0: " + why, text)
        self.assertNotIn("delay-aware scores 0", text)
        self.assertNotRegex(text + (self.folder / "r.html").read_text(), r"\b(nan|inf)\b")
        self.assertEqual(self.json_of(*words)["runs"][1]["longest_wait_s"], 60)

    def test_flows_keep_the_routes_of_each_phase(self) -> None:
        reach = {"model": "range", "range": 800}
        scenario = {"nodes": str(MULE), "interference": reach, "flows": {"to": "mule"}}
        site = self.write("s.json", scenario)
        plan = self.json_of("solve", site, *QUICK, "--duration", 400)
        self.assertNotIn("routes", plan)
        for each in plan["phases"]:
            used = {link for route in each["routes"] for link in route["links"]}
            self.assertLessEqual(used, {turn["link"] for turn in each["timetable"]})
        saved = self.write("p.json", plan)
        self.assertEqual(self.json_of("verify", site, saved)["links"], plan["links"])
        run = self.json_of("simulate", site, "--schedule", saved)["runs"][0]
        self.assertAlmostEqual(run["score"], plan["score"], delta=0.002 * plan["score"])

    def test_runs_tell_their_throughput_over_time(self) -> None:
        site = self.write("s.json", {"nodes": LEAVING})
        saved = self.write("p.json", {"phases": [phase(0, 10, 20, ("auv->gw", 0))]})
        words = ["--macs", "delay-aware,tdma", "--schedule", saved, "--report", "r.html"]
        runs = self.json_of("compare", site, *QUICK, *words)["runs"]
        self.assertEqual((runs[2]["phase_count"], runs[2]["period_s"]), (1, 10))
        for run in runs:
            rates = run["throughput_over_time_bps"]
            self.assertEqual((run["lost"], "phases" in run), (0, False))
            # The last round is finished.
            self.assertAlmostEqual(run["duration_s"], 200, delta=2 * run["period_s"])
            self.assertAlmostEqual(sum(rates) / len(rates) / run["throughput_bps"], 1, delta=0.1)
        page = (self.folder / "r.html").read_text()
        self.assertEqual((page.count("class='track'"), page.count("class='curve'")), (1, 3))
        self.assertNotIn("If the nodes are elsewhere", page)
        self.assertNotIn("Throughput against waiting", page)

    def test_a_dense_track_is_thinned_on_the_page(self) -> None:
        rows = [f"auv,{time / 100},{500 + time / 50},0" for time in range(20001)]
        (self.folder / "t.csv").write_text("\n".join(["name,time,x,y", "gw,,0,0", *rows]))
        self.run_program("solve", "t.csv", *QUICK, "--report", "r.html")
        page = (self.folder / "r.html").read_text()
        points = re.findall(r"points='([^']*)' class='track'", page)[0].split()
        self.assertLess(len(points), 1000)
        # It goes from 500 to 900 m, on a map of 420 pixels that spans 1.25 times 900 m.
        pixels = float(points[-1].split(",")[0]) - float(points[0].split(",")[0])
        self.assertAlmostEqual(pixels, 400 / 1125 * 420, delta=0.2)

    def test_a_sweep_knows_its_tracks_and_its_length(self) -> None:
        site = self.write("s.json", {"nodes": LEAVING})
        sweep = f"sweep {site} --packet 200ms --work 5 --macs tdma --out"
        self.run_program(*sweep.split(), "v.csv", "--vary", "duration=100s,200s")
        with open(self.folder / "v.csv") as file:
            sent = [int(row["sent"]) for row in csv.DictReader(file)]
        self.assertGreater(sent[1], 1.3 * sent[0])
        self.run_program(*sweep.split(), "o.csv")
        self.assert_refused("is not of this sweep", f"{sweep} o.csv --duration 200s")
        farther = {"name": "auv", "track": [[0, 1500, 0, 0], [300, 4400, 0, 0]]}
        self.write("s.json", {"nodes": [farther, LEAVING[1]]})
        self.assert_refused("is not of this sweep", f"{sweep} o.csv")

    def test_what_does_not_go_with_a_mission_is_refused(self) -> None:
        site = self.write("s.json", {"nodes": LEAVING, "packet": "200ms"})
        for cause, words in [
            ("no node has a track", "solve line:4,2 --duration 1h"),
            ("--duration: must be longer than zero", f"solve {site} --duration 0"),
            ("holds tracks, but region needs", f"region {site}"),
            ("holds tracks, but graph needs", f"graph {site}"),
            ("--slots: a mission has no grid", f"compare {site} --slots 100"),
            ("--slots: a mission has no grid", f"sweep {site} --slots 100 --out o.csv"),
            ("either this or --vary", f"sweep {site} --duration 9 --vary duration=1,2 --out o.csv"),
        ]:
            self.assert_refused(cause, words)
        self.assert_refused("at most 1000000 s", f"solve {site} --duration 300h", status=3)
