import errno
import os

import pytest

from frccp_fast import InputError
from frccp_fast.support.atomic import check_writable, replacing, write_text


@pytest.fixture
def old(tmp_path):
    (path := tmp_path / "plan.json").write_text("old")
    return path


@pytest.mark.parametrize(
    ("failure", "raised"),
    [(OSError(errno.ENOSPC, "Disk full"), InputError), (KeyboardInterrupt(), KeyboardInterrupt)],
)
def test_a_failure_leaves_the_earlier_file_and_nothing_else(old, failure, raised):
    def write_half():
        with replacing(old) as scratch:
            scratch.write_text("ha")
            raise failure

    with pytest.raises(raised):
        write_half()
    assert old.read_text() == "old"
    assert list(old.parent.iterdir()) == [old]


@pytest.mark.posix
def test_links_and_permissions_survive(old):
    old.chmod(0o600)
    (link := old.with_name("latest.json")).symlink_to(old.name)
    write_text(link, "new")
    assert link.is_symlink()
    assert (old.read_text(), old.stat().st_mode & 0o777) == ("new", 0o600)


def test_a_new_file_has_the_usual_permissions(old):
    write_text(new := old.with_name("new.json"), "")
    assert new.stat().st_mode == old.stat().st_mode


@pytest.mark.posix
def test_a_pipe_is_written_into(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    reader = os.open(pipe, os.O_RDONLY | os.O_NONBLOCK)
    write_text(pipe, "text ")
    with replacing(pipe) as scratch:
        scratch.write_text("and file")
    assert os.read(reader, 99) == b"text and file"
    os.close(reader)
    assert pipe.is_fifo()


@pytest.mark.parametrize("attempt", [check_writable, lambda path: write_text(path, "new")])
@pytest.mark.parametrize(
    ("name", "message"),
    [("plan.json", "read-only"), ("no/plan.json", "no folder"), (".", "is a folder")],
)
def test_targets_that_cannot_be_written(old, attempt, name, message):
    old.chmod(0o444)
    with pytest.raises(InputError, match=message):
        attempt(old.parent / name)
    assert [path.read_text() for path in old.parent.iterdir()] == ["old"]


@pytest.mark.posix
def test_an_input_is_known_under_another_name(old):
    (link := old.with_name("link.json")).symlink_to(old)
    with pytest.raises(InputError, match="overwrite the input"):
        check_writable(link, [None, old])
