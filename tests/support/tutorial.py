"""The commands and other blocks of the tutorial, as its page has them."""

import re
import shlex

from farms import REPOSITORY

PATH = REPOSITORY / "docs" / "start" / "tutorial.md"
FARM = "haute-borne"


def blocks(language):
    pattern = rf"^```{language}\n(.*?)^```"
    return re.findall(pattern, PATH.read_text(encoding="utf-8"), re.DOTALL | re.MULTILINE)


def commands():
    return [shlex.split(line, comments=True) for each in blocks("sh") for line in each.splitlines()]


def arguments(name, root):
    """Those of the page's one command of this name, with `root` for its farm."""
    [words] = [words for _, *words in commands() if words[0] == name]
    return [root if word == FARM else word for word in words]
