# SPDX-License-Identifier: GPL-2.0-only
"""The examples that test.py runs: the name, whether to run it, and whether under valgrind."""

# test.py stops reading at the first closing bracket, so the type is left to be inferred.
cpp_examples = [
    ("delay-sched-buoy", "True", "False"),
    ("delay-sched-gateway", "True", "False"),
    ("delay-sched-image", "True", "True"),
    ("delay-sched-line", "True", "True"),
    ("delay-sched-media", "True", "False"),
    ("delay-sched-moving", "True", "False"),
    ("delay-sched-shared", "True", "False"),
    ("delay-sched-swarm", "True", "False"),
    ("delay-sched-tcp", "True", "False"),
    ("delay-sched-tracks", "True", "False"),
    ("delay-sched-udp", "True", "True"),
]
