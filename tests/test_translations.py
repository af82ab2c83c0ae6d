import re
import shutil
import subprocess
import sys

import pytest
from babel.messages.pofile import read_po
from django.conf import settings
from django.utils import translation

CATALOGUE = "exchange/locale/hu/LC_MESSAGES/django.po"
ROOT = settings.LOCALE_PATHS[0].parents[1]
NAMED_PLACEHOLDER_OR_MARKUP = re.compile(r"%\(\w+\)[.\d]*[a-z]|%%|\{\w*\}|<[^>]+>|&#?\w+;")
POSITIONAL_PLACEHOLDER = re.compile(r"%[.\d]*[a-z]")


def messages(root):
    with (root / CATALOGUE).open("rb") as file:
        return [message for message in read_po(file) if message.id]


def forms(text):
    return [text] if isinstance(text, str) else list(text)


def skeleton(text):
    """What a translation must keep. Only positional placeholders must keep their order too."""
    return sorted(NAMED_PLACEHOLDER_OR_MARKUP.findall(text)), POSITIONAL_PLACEHOLDER.findall(text)


def test_every_message_of_the_source_is_translated(tmp_path):
    for folder in ("exchange", "listings", "trading", "surveillance", "templates"):
        shutil.copytree(ROOT / folder, tmp_path / folder, ignore=shutil.ignore_patterns("__pycache__"))
    shutil.copy(ROOT / "manage.py", tmp_path)
    (tmp_path / "templates/probe.txt").write_text('{% translate "A new message" %}')

    subprocess.run([sys.executable, "manage.py", "makemessages"], cwd=tmp_path, check=True)

    unfinished = [m.id for m in messages(tmp_path) if m.fuzzy or not all(forms(m.string))]
    assert unfinished == ["A new message"], "Run ./run makemessages, and translate the empty entries."


def test_translations_keep_placeholders_and_markup():
    differing = [
        (message.id, text)
        for message in messages(ROOT)
        for text in forms(message.string)
        if text and skeleton(text) != skeleton(forms(message.id)[-1])
    ]
    assert differing == []


@pytest.mark.parametrize(
    ("message", "faulty"),
    [
        ("%(day)s", "%(nap)s"),
        ("%(day)s", "%(day)"),
        ("%s, %d", "%d, %s"),
        ("<strong>Fine</strong>", "<strong>Pénzbírság"),
    ],
)
def test_a_changed_placeholder_or_tag_is_noticed(message, faulty):
    assert skeleton(message) != skeleton(faulty)


def test_our_formal_wording_overrides_allauths():
    with translation.override("hu"):
        assert translation.gettext("Forgot your password?") == "Elfelejtette a jelszavát?"
