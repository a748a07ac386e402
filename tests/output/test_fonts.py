import pandas as pd

from wtmaint.output import figures
from wtmaint.output.figures import Chart, canvas, render


def drawn(title, suffix):
    chart = Chart((), lambda tables: canvas(title)[0])
    return render({"a": chart}, {"summary": pd.DataFrame()}, suffix)[f"a.{suffix}"]


def test_a_pdf_embeds_truetype_fonts():
    pdf = drawn("Gearbox", "pdf")
    assert b"/FontFile2" in pdf
    assert b"/Type3" not in pdf


def test_letters_that_no_font_has_are_warned_of(monkeypatch, caplog):
    monkeypatch.setattr(figures, "_FONTS", ["DejaVu Sans", "A font that is not installed"])
    drawn("Løsning\nλ ± Ж", "png")
    assert not caplog.records
    drawn("The 齿轮 wears out", "png")
    assert "no font here has `轮齿`" in caplog.text
