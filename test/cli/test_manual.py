# SPDX-License-Identifier: GPL-2.0-only
"""Runs the commands of the README and the tutorial, and compares what they print."""

import re
import subprocess
import textwrap

from support import ROOT, CommandTest

PAGES = [ROOT / "README.md", ROOT / "doc" / "tutorial.md"]


def blocks(page: str, language: str) -> "list[str]":
    return re.findall(rf"^```{language}\n(.*?)^```", page, re.MULTILINE | re.DOTALL)


class Manual(CommandTest):
    def test_commands_print_what_the_pages_show(self) -> None:
        for name in ("utils", "examples"):
            (self.folder / name).symlink_to(ROOT / name)
        for page in PAGES:
            sessions = "".join(blocks(page.read_text(), "console"))
            steps = re.findall(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", sessions, re.MULTILINE)
            self.assertTrue(steps, page)
            for command, shown in steps:
                result = subprocess.run(
                    ["bash", "-ec", command], cwd=self.folder, capture_output=True, text=True
                )
                self.assertEqual(result.returncode, 0, f"{command}\n{result.stderr}")
                # A line of three dots stands for any lines.
                pattern = re.escape(shown).replace(re.escape("...\n"), r"(?:.*\n)*")
                self.assertRegex(result.stdout, rf"\A{pattern}\Z", command)

    def test_code_is_taken_from_the_tested_examples(self) -> None:
        examples = "".join(path.read_text() for path in (ROOT / "examples").glob("*.cc"))
        snippets = [code for page in PAGES for code in blocks(page.read_text(), "cpp")]
        self.assertTrue(snippets)
        for code in snippets:
            self.assertIn(textwrap.indent(code, "    "), examples)

    def test_links_lead_somewhere(self) -> None:
        for page in [ROOT / "README.md", *(ROOT / "doc").glob("*.md")]:
            for target in re.findall(r"\]\(([^):#]+)[^):]*\)", page.read_text()):
                self.assertTrue((page.parent / target).exists(), f"{page.name}: {target}")
