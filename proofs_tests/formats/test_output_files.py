import errno
import os
import stat
import subprocess
import sys

import pytest

from exactcone.exact.errors import InputError
from exactcone.formats.output import check_outputs, write_atomically

posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX files")


@pytest.fixture
def old(tmp_path):
    path = tmp_path / "old.txt"
    path.write_text("old")
    return path


def test_text_is_utf8_with_plain_line_ends(old):
    write_atomically(old, "a ≥ b\n")
    assert old.read_bytes() == "a ≥ b\n".encode()
    assert list(old.parent.iterdir()) == [old]


def test_a_text_in_pieces_is_written_whole_or_not_at_all(old):
    def failing():
        yield "a" * 10**6
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        write_atomically(old, failing())
    assert (old.read_text(), list(old.parent.iterdir())) == ("old", [old])
    write_atomically(old, iter(["a ≥", " b\n"]))
    assert old.read_bytes() == "a ≥ b\n".encode()


@posix
def test_modes(old):
    old.chmod(0o600)
    new = old.with_name("new")
    before = os.umask(0o027)
    try:
        write_atomically(old, "x")
        write_atomically(new, "x")
    finally:
        os.umask(before)
    assert [stat.S_IMODE(path.stat().st_mode) for path in (old, new)] == [0o600, 0o640]


@pytest.mark.parametrize(
    ("fault", "outcome"),
    [(KeyboardInterrupt(), KeyboardInterrupt), (OSError(errno.ENOSPC, "full"), InputError)],
)
@pytest.mark.parametrize("step", ["fsync", "replace"])
def test_a_fault_leaves_the_old_file_alone(old, monkeypatch, step, fault, outcome):
    def fail(*_):
        raise fault

    monkeypatch.setattr(os, step, fail)
    with pytest.raises(outcome):
        write_atomically(old, "new")
    assert old.read_text() == "old"
    assert list(old.parent.iterdir()) == [old]


def test_a_read_only_file_is_kept(old, monkeypatch):
    monkeypatch.setattr(os, "access", lambda *_: False)
    with pytest.raises(InputError, match=r"old\.txt: cannot be written: it is read-only"):
        write_atomically(old, "new")


@posix
def test_a_link_stays_a_link(old):
    link = old.with_name("link")
    link.symlink_to(old)
    write_atomically(link, "new")
    assert link.is_symlink()
    assert old.read_text() == "new"


@posix
def test_a_fifo_is_written_to(tmp_path):
    os.mkfifo(fifo := tmp_path / "fifo")
    with open(os.open(fifo, os.O_RDONLY | os.O_NONBLOCK)) as reader:
        write_atomically(fifo, "through")
        assert reader.read() == "through"


@posix
@pytest.mark.parametrize("name", ["-", "/dev/stdout"])
def test_redirected_standard_output_keeps_its_order(old, name):
    code = (
        "from exactcone.formats.output import write_atomically as write\n"
        f"print(1); write({name!r}, '2'); print(3)"
    )
    with open(old, "a") as file:
        subprocess.run([sys.executable, "-c", code], stdout=file, check=True)
    assert old.read_text() == "old1\n23\n"


@posix
def test_an_input_is_never_an_output(old, monkeypatch):
    (soft := old.with_name("soft")).symlink_to(old)
    (hard := old.with_name("hard")).hardlink_to(old)
    for output in (old, soft, hard):
        with pytest.raises(InputError, match="same file as the input"):
            check_outputs([None, output], [None, old])
    with open(old) as file, pytest.raises(InputError, match="same file as standard input"):
        monkeypatch.setattr(sys, "stdin", file)
        check_outputs([old], ["-"])


@pytest.mark.parametrize(
    ("outputs", "message"),
    [
        (["a", "./a"], "same file as the output a"),
        (["."], "it is a folder"),
        (["absent/a"], "absent does not exist"),
        (["absent/"], "not the name of a file"),
        ([""], "not the name of a file"),
        (["old.txt/a"], "cannot be written"),
    ],
)
def test_outputs_without_a_place(old, monkeypatch, outputs, message):
    monkeypatch.chdir(old.parent)
    with pytest.raises(InputError, match=message):
        check_outputs(outputs, [])


def test_good_outputs_pass_and_nothing_is_created(old):
    check_outputs([old, old.with_name("b"), os.devnull, os.devnull], [old.with_name("absent"), "-"])
    assert list(old.parent.iterdir()) == [old]
