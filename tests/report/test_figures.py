import pytest

import redalloc
from redalloc.report.figures import curve_figure, front_figure, hypervolume_figure
from tests.helpers import CASES
from tests.report.studies import MARKUP, ODD_NAMES, WEARING, plant_search, search


def test_the_front_is_drawn_against_every_design():
    document = plant_search(*WEARING)
    cloud, front, knee = front_figure(document, y="availability").data
    assert list(cloud.customdata) == document["archive"]["id"]
    assert list(front.x) == [entry["cost"]["mean"] for entry in document["front"]]
    for index, entry in enumerate(document["front"]):
        top = front.y[index] + front.error_y.array[index]
        assert top == pytest.approx(100 * entry["availability"]["high"])
    assert knee.customdata == (document["knee"],)


def test_a_shortfall_gets_a_log_scale():
    figure = front_figure(plant_search(*WEARING), x="acquisition", y="unavailability")
    assert (figure.layout.xaxis.type, figure.layout.yaxis.type) == ("linear", "log")


def test_an_unknown_axis_is_refused_with_the_choices():
    with pytest.raises(redalloc.StudyError, match=r'cannot plot "weight".*availability'):
        front_figure(plant_search(*WEARING), x="weight")


def test_names_are_escaped_for_plotly():
    figure = front_figure(search(ODD_NAMES), x=MARKUP)
    escaped = "&lt;/script&gt;&lt;b&gt;&#37;{x}"
    assert figure.layout.xaxis.title.text == escaped
    assert all(escaped in text and MARKUP not in text for text in figure.data[1].text)


def test_the_hypervolume_is_drawn_for_each_generation():
    document = plant_search(*WEARING)
    (curve,) = hypervolume_figure(document).data
    assert list(curve.y) == [step["hypervolume"] for step in document["generations"]]


def test_a_rare_outage_is_drawn_as_unavailability():
    study = redalloc.load_study(CASES / "rare_triple.yaml")
    document = redalloc.simulate(study, histories=2000, method="importance", jobs=1).to_dict()
    figure = curve_figure(document)
    assert figure.layout.yaxis.title.text == "Unavailability"
    assert list(figure.data[1].y) == [
        point["unavailability"]["mean"] for point in document["curve"]
    ]
    assert figure.layout.yaxis.range[1] < 1e-5
