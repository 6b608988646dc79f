import io
import subprocess

import pypdf
import pytest

from mpeweb import exposure, shipped
from mpeweb.accounts.models import Lab
from mpeweb.reports import issuing, pdf
from mpeweb.reports.exhibit.content import Exhibit, Particulars
from mpeweb.reports.models import Rendering
from mpeweb.reports.snapshot import Revision, freeze
from tests import builders
from tests.builders import fresh, one_mode, pdf_text, require, router


def rendered(document, form="full", paper="letter"):
    result = exposure.evaluate(exposure.build_evaluation(document), shipped.editions(), shipped.bands())
    return pdf.render_exhibit(
        Exhibit(freeze(result, shipped.bands(), Lab(), form, paper, Revision()), Particulars())
    ).pdf


def text(document, **options):
    return " ".join(pdf_text(rendered(document, **options)))


def test_an_issued_exhibit_has_all_its_parts(report):
    pages = pdf_text(report.file.content)
    for number, page in enumerate(pages, start=1):
        assert report.number in page and "FCC ID: 2TEST-R1" in page and f"Page {number} of {len(pages)}" in page
    for part in (
        "Test Laboratory",
        "Owning Company",
        "1234A-R1",
        "PASS",
        "Test Engineer",
        "Test Reviewer",
        report.token,
    ):
        assert part in pages[0]
    whole = " ".join(pages)
    for part in (
        "Revision history",
        "f/1500",
        "0.8679",
        "0.9645",
        "W/m²",
        "Decision rule",
        "au moins 20 cm",
        "End of report",
    ):
        assert part in whole
    assert "Draft" not in whole


def test_it_is_pdf_a_3b_with_its_fonts_and_its_evaluation_embedded(report):
    content = bytes(report.file.content)
    reader = pypdf.PdfReader(io.BytesIO(content))
    assert (reader.xmp_metadata.pdfaid_part, reader.xmp_metadata.pdfaid_conformance) == ("3", "B")
    assert (
        exposure.read_evaluation(reader.attachments["evaluation.json"][0])
        == report.submission.snapshot.recomputed.evaluation
    )
    fonts = (
        subprocess.run([require("pdffonts"), "-"], input=content, capture_output=True).stdout.decode().splitlines()[2:]
    )
    assert fonts and all(font.split()[-5] == "yes" for font in fonts)


def test_a_preview_is_made_by_the_worker_watermarked_and_unsigned(evaluation, engineer, as_user):
    client = as_user(engineer)
    address = client.post(f"/evaluations/{evaluation.pk}/preview/").url
    assert b"<progress" in client.get(address).content and client.get(f"{address}pdf/").status_code == 404
    builders.work(Rendering.Kind.PREVIEW)
    content = client.get(f"{address}pdf/").content
    assert all(
        "DRAFT" in page.extract_text().replace("\n", "").replace(" ", "")
        for page in pypdf.PdfReader(io.BytesIO(content)).pages
    )
    assert b"/ByteRange" not in content


def test_the_short_form_has_no_contents_and_a4_is_a4():
    content = rendered(router(), "short", "a4")
    assert {
        (round(page.mediabox.width), round(page.mediabox.height)) for page in pypdf.PdfReader(io.BytesIO(content)).pages
    } == {(595, 842)}
    pages = pdf_text(content)
    assert "Device and inputs" in pages[0] and "Contents" not in " ".join(pages) and "0.9645" in " ".join(pages)


def test_a_failing_device_is_said_to_fail_and_gets_no_manual_statement():
    whole = text(one_mode(low_mhz=824.2, high_mhz=848.8, power_dbm=33, duty_cycle=0.25, gain_dbi=7.5))
    assert "FAIL" in whole and "exceeds the RF exposure limits of the FCC" in whole and "1.0156" in whole
    assert "by 0.07 dB" in whole and "7.43" in whole
    assert "user manual" not in whole and "meets" not in whole


def test_a_portable_is_not_passed_by_a_limit_table_and_the_measurement_is_named():
    whole = text(one_mode(distance_cm=5, low_mhz=2450, power_mw=1, gain_dbi=0), form="short")
    assert "COMPLIANCE NOT SHOWN" in whole and "1-g SAR measurement" in whole and "Pass" not in whole


def test_a_pass_for_workers_only_says_so():
    whole = text(one_mode(["fcc-occupational"], low_mhz=2450, eirp_mw=10_000), form="short")
    assert "PASS, FOR OCCUPATIONAL USE ONLY" in whole and "for a controlled environment" in whole


def test_a_solved_separation_is_printed_with_both_tiers_and_the_reflection_factor():
    # 250 mW into 16 dBi at 928 MHz needs 35.78 and 16.001 cm, and 1.6 times that with ground reflection.
    document = one_mode(["fcc-general", "fcc-occupational"], None, low_mhz=928, power_mw=250, gain_dbi=16)
    whole = text(document | {"reflection_factor": 2.56}, form="short")
    assert "57.3 25.7" in whole and "at least 58 cm" in whole and "Γ = 2.56" in whole


@pytest.mark.parametrize(
    ("rule", "parts"),
    [
        ("fcc-exemption", ("SAR-based", "2.717", "exempt from routine evaluation")),
        ("fcc-kdb-v06", ("4.3.1 a)", "9.525", "0.6")),
        ("ised-exemption", ("Summary for ISED", "5 mm", "unconfirmed row")),
    ],
)
def test_each_exemption_route_prints_its_own_method_and_tables(rule, parts):
    whole = text(one_mode([rule], 0.5, low_mhz=2402, high_mhz=2480, power_mw=2, gain_dbi=0))
    assert all(part in whole for part in parts) and "far-field" not in whole


def test_long_tables_repeat_their_header_and_nothing_leaves_the_page():
    modes = [{"name": f"{number}{'W' * 60}", "low_mhz": 2400 + number, "eirp_mw": 1} for number in range(30)]
    content = rendered(router(rules=["fcc-general"], radios=[{"name": "N" * 200, "modes": modes}]), "short")
    assert sum("Density Limit Ratio" in page for page in pdf_text(content)) > 1
    boxes = subprocess.run(
        [require("pdftotext"), "-bbox", "-", "-"], input=content, capture_output=True
    ).stdout.decode()
    assert max(float(part.partition('"')[0]) for part in boxes.split('xMax="')[1:]) < 612 - 50


def test_names_print_as_typed_whatever_they_hold():
    names = {
        "applicant": "深圳市示例科技有限公司 Télémétrie",
        "name": '<img src="file:///etc/passwd"> "};{{x}}',
        "fcc_id": '"<b>',
    }
    whole = text(router(device=names), form="short")
    assert all(name in whole for name in names.values())


def test_a_character_that_no_font_has_stops_issuing_and_is_named(engineer, reviewer, evaluation, device):
    device.name = "Router \U000323af"
    device.save()
    issuing.issue(engineer, report := builders.approved(engineer, reviewer, evaluation))
    builders.work()
    assert fresh(report).issued_at is None
    assert "(U+323AF). Install Noto Sans CJK" in report.renderings.get(kind="issue").stage
