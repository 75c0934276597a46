# SPDX-License-Identifier: GPL-2.0-only
"""Runs the commands of the README and of every page of doc/, and compares what they print."""

import os
import re
import subprocess
import textwrap
from pathlib import Path

from support import PROGRAM, ROOT, CommandTest

README = ROOT / "README.md"
PAGES = [README, *sorted((ROOT / "doc").rglob("*.md"))]


def blocks(page: str, language: str) -> "list[str]":
    return re.findall(rf"^```{language}\n(.*?)^```", page, re.MULTILINE | re.DOTALL)


def steps_of(page: Path) -> "list[tuple[str, str]]":
    """Each command of the `console` blocks, with what is shown below it."""
    sessions = "".join(blocks(page.read_text(), "console"))
    return re.findall(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", sessions, re.MULTILINE)


def anchors_of(page: Path) -> "list[str]":
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.MULTILINE)
    return [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings]


class Manual(CommandTest):
    def run_page(self, page: Path) -> None:
        """Runs its commands in order, in a folder of their own, with the program on the PATH."""
        folder = self.folder / page.relative_to(ROOT)
        folder.mkdir(parents=True)
        for name in ("utils", "examples", "test"):
            (folder / name).symlink_to(ROOT / name)
        path = f"{Path(PROGRAM).parent}{os.pathsep}{os.environ['PATH']}"
        for command, shown in steps_of(page):
            with self.subTest(page=page.name, command=command):
                result = subprocess.run(
                    ["bash", "-ec", command],
                    cwd=folder,
                    env={**os.environ, "PATH": path},
                    capture_output=True,
                    text=True,
                )
                self.assertEqual(result.returncode, 0, result.stderr)
                # A line of three dots stands for any lines.
                pattern = re.escape(shown).replace(re.escape("...\n"), r"(?:.*\n)*")
                if not re.fullmatch(pattern, result.stdout):
                    self.fail(f"the page shows\n{shown}but the command prints\n{result.stdout}")

    def test_commands_print_what_the_pages_show(self) -> None:
        self.assertTrue(steps_of(README))
        # DELAY_SCHED_PAGE=tutorial runs one page alone.
        for page in PAGES:
            if os.environ.get("DELAY_SCHED_PAGE", page.stem) == page.stem:
                self.run_page(page)

    def test_code_is_taken_from_the_tested_examples(self) -> None:
        examples = "".join(path.read_text() for path in (ROOT / "examples").glob("*.cc"))
        lessons = [page for page in PAGES if page.stem != "library"]
        snippets = [code for page in lessons for code in blocks(page.read_text(), "cpp")]
        self.assertTrue(snippets)
        for code in snippets:
            self.assertIn(textwrap.indent(code, "    "), examples)

    def test_links_lead_somewhere(self) -> None:
        for page in PAGES:
            for name, anchor in re.findall(r"\]\(([^):#]*)#?([^):]*)\)", page.read_text()):
                target = page.parent / name if name else page
                self.assertTrue(target.exists(), f"{page.name}: {name}")
                if anchor:
                    self.assertIn(anchor, anchors_of(target), f"{page.name}: {name}")
