# SPDX-License-Identifier: GPL-2.0-only
"""Builds the module as contrib/delay-sched in ns-3.35."""

import os
import re
from typing import Any, Dict, List

MODULES = "core network mobility propagation energy uan spectrum internet traffic-control".split()
HEADERS = {
    "boost/graph/hawick_circuits.hpp": "libboost-graph-dev",
    "Eigen/Eigenvalues": "libeigen3-dev",
    "nlohmann/json.hpp": "nlohmann-json3-dev",
    "lpsolve/lp_lib.h": "liblpsolve55-dev",
    "utf8proc.h": "libutf8proc-dev",
}
COMMAND_HEADERS = {"CLI/CLI.hpp": "libcli11-dev"}


def matching(context: Any, *patterns: str) -> List[str]:
    return [node.path_from(context.path) for node in context.path.ant_glob(list(patterns))]


def with_private_headers(target: Any) -> List[Any]:
    """The target's include folders, among them ns-3's own, and the root of the private headers."""
    return [*target.to_list(getattr(target, "includes", [])), "model"]


def absent(conf: Any, headers: Dict[str, str]) -> List[str]:
    return [
        "%s (%s)" % (header, package)
        for header, package in headers.items()
        if not conf.check_cxx(
            fragment="#if !__has_include(<%s>)\n#error\n#endif\nint main() {}\n" % header,
            use="DELAY_SCHED",
            msg="Checking for " + header,
            mandatory=False,
        )
    ]


def configure(conf: Any) -> None:
    conf.check_cfg(package="eigen3", args=["--cflags"], uselib_store="DELAY_SCHED", mandatory=False)
    missing = absent(conf, HEADERS)
    if not any(
        conf.check_cxx(lib=[name, "colamd", "dl"], uselib_store="DELAY_SCHED", mandatory=False)
        for name in ("lpsolve55_pic", "lpsolve55")
    ):
        missing.append("lpsolve55 and colamd (liblpsolve55-dev)")
    if not conf.check_cxx(lib="utf8proc", uselib_store="DELAY_SCHED", mandatory=False):
        missing.append("utf8proc (libutf8proc-dev)")
    conf.env.ENABLE_DELAY_SCHED = not missing
    conf.report_optional_feature(
        "delay-sched", "delay-sched module", not missing, "it needs " + ", ".join(missing)
    )
    if missing:
        conf.env.MODULES_NOT_BUILT.append("delay-sched")
    missing += absent(conf, COMMAND_HEADERS)
    conf.env.ENABLE_DELAY_SCHED_CLI = not missing
    conf.report_optional_feature(
        "delay-sched-cli", "delay-sched command", not missing, "it needs " + ", ".join(missing)
    )


def build(bld: Any) -> None:
    if not bld.env.ENABLE_DELAY_SCHED:
        return
    with open(os.path.join(bld.srcnode.abspath(), "VERSION"), encoding="utf-8") as release:
        minor = re.findall(r"3\.(\d+)", release.read()) or ["35"]
    module = bld.create_ns3_module("delay-sched", MODULES)
    module.source = matching(bld, "model/**/*.cc", "helper/**/*.cc")
    module.includes = with_private_headers(module)
    module.use.append("DELAY_SCHED")
    module.env.append_value("CXXFLAGS", ["-ffp-contract=off", "-pthread"])
    module.env.append_value("LINKFLAGS", ["-pthread"])
    if bld.env.DEST_OS == "linux":
        # Keeps lp_solve away from srand and rand; see linear-program.cc.
        module.env.append_value("LINKFLAGS", ["-Wl,--wrap=rand_uniform"])
    module.env.append_value(
        "DEFINES",
        [
            "DELAY_SCHED_NS3_MINOR=" + minor[0],
            'DELAY_SCHED_VERSION="%s"' % bld.path.find_node("VERSION").read().strip(),
        ],
    )

    headers = bld(features="ns3header")
    headers.module = "delay-sched"
    headers.source = matching(bld, "model/**/delay-sched-*.h", "helper/**/delay-sched-*.h")

    tests = bld.create_ns3_module_test_library("delay-sched")
    tests.source = ["test/delay-sched-test-suite.cc"]

    if bld.env.ENABLE_DELAY_SCHED_CLI:
        command = bld.create_ns3_program("delay-sched-cli", ["delay-sched"])
        command.source = matching(bld, "utils/cli/**/*.cc")
        command.includes = with_private_headers(command)

    if bld.env.ENABLE_EXAMPLES:
        for source in bld.path.ant_glob("examples/*.cc"):
            modules = re.findall(r'#include "ns3/([a-z-]+)-module\.h"', source.read())
            example = bld.create_ns3_program(source.name[: -len(".cc")], modules)
            example.source = [source]
            # test.py looks for them in this folder.
            example.path = source.parent
