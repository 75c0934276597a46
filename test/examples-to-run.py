# SPDX-License-Identifier: GPL-2.0-only
"""The examples that test.py runs: the name, whether to run it, and whether under valgrind."""

from typing import List, Tuple

cpp_examples: List[Tuple[str, str, str]] = [
    ("delay-sched-line", "True", "True"),
    ("delay-sched-media", "True", "False"),
    ("delay-sched-moving", "True", "False"),
    ("delay-sched-udp", "True", "True"),
]
