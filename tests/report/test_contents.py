import base64
import json
import zlib

from gensort.operations import WEIGHTS
from gensort.report import contents
from gensort.report.archive import Archive
from gensort.report.overview import Overview


def unpacked(archive, part):
    return zlib.decompress(base64.b64decode(archive.parts[part]))


def test_a_small_study_leaves_nothing_out(results):
    assert contents.Contents(Overview(results), Archive()).omissions == []


def test_the_heaviest_pairs_go_first_when_room_runs_out(results, monkeypatch):
    monkeypatch.setattr(contents, "_CHUNK_BYTES", 1)
    monkeypatch.setattr(contents, "_MOST_TABLE_BYTES", 0)
    monkeypatch.setattr(contents, "IN_PAGE", ())
    whole = contents.Contents(Overview(results), Archive(room=100_000)).archive
    room = 100_000 - whole.room - 50
    found = contents.Contents(Overview(results), Archive(room))
    kept = {row for (row,) in json.loads(unpacked(found.archive, "pairs-index"))}
    dropped = [pair.weight for pair in results.pairs if pair.row not in kept]
    assert 0 < len(dropped) < 10
    assert min(dropped) >= max(results.pairs[row].weight for row in kept)
    assert f"the {len(dropped)} heaviest of 10 pairs" in found.omissions[-1]
    assert sum(len(base64.b64decode(part)) for part in found.archive.parts.values()) <= room


def test_a_table_too_large_keeps_its_rows_for_branches(results, monkeypatch):
    size = results.layout.table("estimates").stat().st_size
    monkeypatch.setattr(contents, "_MOST_TABLE_BYTES", size - 1)
    found = contents.Contents(Overview(results), Archive())
    header, *rows = unpacked(found.archive, "table-estimates").decode().splitlines()
    assert header.startswith("kind\t")
    assert [row.split("\t")[0] for row in rows] == ["branch"] * 6 * len(WEIGHTS)
    assert found.omissions == ["The pairs' rows of tables/estimates.tsv."]
