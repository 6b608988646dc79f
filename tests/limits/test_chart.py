import re

from mpeweb.limits.chart import WIDTH, Line, chart

DIGIT_WIDTH = 7  # of the widest font that the chart names


def test_the_last_label_of_the_axis_is_inside_the_picture():
    svg = chart("Limit", "mW/cm²", [Line("Limit", [(0.3, 100), (100_000, 1)])])
    (centre,) = re.findall(r'<text x="([\d.]+)"[^>]*>100000<', svg)
    assert float(centre) + 3 * DIGIT_WIDTH <= WIDTH
