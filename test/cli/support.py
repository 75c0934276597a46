# SPDX-License-Identifier: GPL-2.0-only
"""Runs the command line in a scratch folder."""

import json
import os
import subprocess
import tempfile
import time
import unittest
from pathlib import Path
from typing import Any, Callable

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = os.environ.get("DELAY_SCHED", str(ROOT / "build" / "delay-sched"))
CASES = ROOT / "test" / "cases"
SCENARIOS = ROOT / "examples" / "scenarios"


def wait_for(condition: Callable[[], bool]) -> None:
    deadline = time.monotonic() + 120
    while not condition() and time.monotonic() < deadline:
        time.sleep(0.005)


class CommandTest(unittest.TestCase):
    def setUp(self) -> None:
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)

    def run_program(self, *words: object, status: int = 0) -> "subprocess.CompletedProcess[str]":
        result = subprocess.run(
            [PROGRAM, *map(str, words)], cwd=self.folder, capture_output=True, text=True
        )
        self.assertEqual(result.returncode, status, f"{words}: {result.stderr}")
        return result

    def json_of(self, *words: object, status: int = 0) -> Any:
        return json.loads(self.run_program(*words, "--json", status=status).stdout)

    def assert_refused(self, cause: str, words: str, status: int = 2) -> None:
        """The command prints nothing but one line, which has the cause."""
        with self.subTest(words):
            result = self.run_program(*words.split(), status=status)
            self.assertEqual((result.stdout, result.stderr.count("\n")), ("", 1), result.stderr)
            self.assertIn(cause, result.stderr)

    def write(self, name: str, document: object) -> str:
        (self.folder / name).write_text(json.dumps(document))
        return name
