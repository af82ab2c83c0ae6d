"""The compiled engine is an option that can never do harm. Nothing here waits for a real compilation."""

import shutil
import subprocess
import sys

import pytest

from exchange.config.compiled import ROOT, SWITCH, Build, compile_engine, switched_off
from trading.benchmark.timing import is_compiled


@pytest.fixture
def root(tmp_path, monkeypatch):
    monkeypatch.delenv(SWITCH, raising=False)
    (tmp_path / "trading" / "engine").mkdir(parents=True)
    (tmp_path / "trading" / "engine" / "book.py").write_text("DEPTH = 1\n")
    return tmp_path


def test_a_build_serves_only_the_source_that_it_was_made_from(root, monkeypatch):
    monkeypatch.setenv("CC", "no-such-compiler")
    Build.of(root).folder.mkdir(parents=True)
    assert compile_engine(root) == Build.of(root).folder
    (root / "trading" / "engine" / "book.py").write_text("DEPTH = 2\n")
    assert compile_engine(root) is None


def test_without_a_compiler_one_line_says_so(root, monkeypatch, capsys):
    monkeypatch.setenv("CC", "no-such-compiler")
    assert compile_engine(root) is None
    assert capsys.readouterr().err == (
        "parkett: the engine runs as plain Python, because there is no C compiler (no-such-compiler)\n"
    )


def test_a_failure_is_not_tried_again_at_the_next_start(root, monkeypatch, capsys):
    monkeypatch.setenv("CC", shutil.which("false"))
    assert compile_engine(root) is None
    capsys.readouterr()
    assert compile_engine(root) is None
    [line] = capsys.readouterr().err.splitlines()
    assert "plain Python" in line


def test_the_switch_sets_a_build_aside(root, monkeypatch):
    Build.of(root).folder.mkdir(parents=True)
    monkeypatch.setenv(SWITCH, "1")
    assert compile_engine(root) is None


def test_the_tests_run_on_the_build_if_there_is_one():
    assert is_compiled() is (Build.of().folder.is_dir() and not switched_off())


@pytest.mark.skipif(not is_compiled(), reason="this whole run is in plain Python")
def test_the_engines_tests_pass_in_plain_python_too(monkeypatch):
    monkeypatch.setenv(SWITCH, "1")
    command = [sys.executable, "-m", "pytest", "-q", "-p", "no:cacheprovider", "tests/trading/engine"]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout
