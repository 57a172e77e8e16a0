import csv

from tests.ui.librarian import choose_file


def bars(librarian):
    chart = librarian.settle().window.workspace.survey.chart
    return [(chart.item(row).text().split("  ")[0], chart.item(row).data(256)[1]) for row in range(chart.count())]


def test_the_chart_counts_records_by_rule_and_follows_edits(sample):
    assert bars(sample.type("<F5>")) == [("● P3", 2)]
    assert "For example: 700 " in sample.words(sample.window.workspace.survey)
    sample.type("<Ctrl+G>250<Enter>2. bs.")
    assert bars(sample) == [("▲ D1", 1), ("● P3", 2)]
    assert bars(sample.type("<Ctrl+Z>")) == [("● P3", 2)]


def test_a_bar_filters_the_list_until_the_chart_is_closed(sample):
    sample.type("<F5>").settle().type("<Enter>").settle()
    assert sample.titles() == ["Balık sistematiği", "Feynman fizik dersleri"]
    assert len(sample.type("<Esc>").settle().titles()) == 8


def test_the_findings_are_exported(sample, tmp_path):
    sample.type("<Ctrl+K>export the file's findings")
    choose_file(tmp_path / "bulgular")
    sample.type("<Enter>").settle()
    rows = list(csv.DictReader((tmp_path / "bulgular.csv").read_text("utf-8-sig").splitlines()))
    assert [(row["record"], row["id"], row["rule"]) for row in rows] == [("3", "ornek3", "P3"), ("7", "ornek7", "P3")]
