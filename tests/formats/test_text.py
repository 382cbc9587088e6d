import bz2
import gzip
import io
import lzma
import zipfile

import pytest
from hypothesis import given
from hypothesis import strategies as st

from gensort.formats import compression
from gensort.formats.text import read_lines, read_text
from gensort.model import limits
from gensort.model.errors import InputError

TEXT = ">Müller’s frog\n1 -2 3 $\n"


def zipped(data, names=("genomes.txt", "__MACOSX/._genomes.txt")):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name in names:
            archive.writestr(name, data)
    return buffer.getvalue()


def twice(data):
    return gzip.compress(gzip.compress(data))


PACKERS = [gzip.compress, bz2.compress, lzma.compress, zipped, twice]


@pytest.fixture
def file(tmp_path):
    def write(data):
        (tmp_path / "é input").write_bytes(data)
        return tmp_path / "é input"

    return write


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_encoding_and_line_ends_change_nothing(file, encoding, line_end):
    assert read_text(file(TEXT.replace("\n", line_end).encode(encoding)), exact=True) == TEXT


@pytest.mark.parametrize("pack", PACKERS)
def test_compression_is_told_from_the_content(file, pack):
    assert read_text(file(pack(TEXT.encode("utf-16")))) == TEXT


@pytest.mark.parametrize("pack", PACKERS)
def test_a_truncated_archive_is_refused(file, pack):
    with pytest.raises(InputError, match="truncated or damaged"):
        read_text(file(pack(TEXT.encode())[:-12]))


@pytest.mark.parametrize(
    ("name", "encoding"),
    [("Лягушка", "cp1251"), ("青蛙", "gbk"), ("Müller", "mac_roman"), ("Müller", "cp850")],
)
def test_another_code_page_is_named_as_the_cause(file, name, encoding):
    path = file(f"# frogs\n>{name}\n".encode(encoding))
    with pytest.raises(InputError, match=r"line 2: .*code page.*UTF-8"):
        read_text(path, exact=True)
    assert read_text(path).startswith("# frogs\n>")


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (bytes(range(256)), "binary"),
        (zipped(b"x", ["a", "b"]), "holds 2 files"),
        (zipped(b"x", ["[Content_Types].xml", "xl/workbook.xml"]), "workbook"),
        (b"{\\rtf1 >A", "rich text"),
        (b"version https://git-lfs.github.com/spec/v1\n", "LFS"),
        (TEXT.encode("utf-16")[:-1], "UTF-16"),
    ],
)
def test_what_is_not_text_is_named(file, data, cause):
    with pytest.raises(InputError, match=cause):
        read_text(file(data))


def test_a_missing_file_and_a_folder_are_input_errors(tmp_path):
    with pytest.raises(InputError, match="no such file"):
        read_text(tmp_path / "absent")
    with pytest.raises(InputError, match="folder"):
        read_text(tmp_path)


@pytest.mark.parametrize("pack", [bytes, *PACKERS])
def test_the_size_limit_holds_after_decompression(file, monkeypatch, pack):
    monkeypatch.setattr(limits, "MAX_TEXT_BYTES", 1000)
    assert len(read_text(file(pack(b"a" * 1000)))) == 1000
    with pytest.raises(InputError, match="more than 1,000 bytes"):
        read_text(file(pack(b"a" * 1001)))


def test_an_absurd_expansion_is_refused_early(file, monkeypatch):
    monkeypatch.setattr(limits, "EXPANSION_ALLOWANCE_BYTES", 2**20)
    with pytest.raises(InputError, match="expands more than 200-fold"):
        read_text(file(gzip.compress(b"a" * 2**22)))


@given(
    st.lists(st.text("aé中 "), min_size=1), st.sampled_from(["\n", "\r\n", "\r"]), st.integers(4, 9)
)
def test_lines_do_not_depend_on_where_the_file_is_cut(tmp_path_factory, lines, line_end, size):
    path = tmp_path_factory.getbasetemp() / "lines"
    path.write_bytes("".join(line + line_end for line in lines).encode())
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(compression, "_CHUNK_BYTES", size)
        assert list(read_lines(path)) == lines
