"""Units and titles count wherever a table puts them. The study is in hours."""

import pytest

TWO_YEARS_AND_THREE_DAYS = {
    "title": "All times in days\nname,mtbf,mttr\npump,730,3",
    "title with commas": "Pump data, rev. A, all times in days\nname,mtbf,mttr\npump,730,3",
    "title in brackets": "Reliability data (days),,\n,,\nname,mtbf,mttr\npump,730,3",
    "title for each": "MTBF in years; repair times in days\nname,mtbf,mttr\npump,2,3",
    "title with an exception": "Times in days (MTBF in years)\nname,mtbf,mttr\npump,2,3",
    "title under a header's unit": "Times in days\nname,mtbf (years),mttr\npump,2,3",
    "title of a rate": "Failure rates per year\nname,failure rate,mttr (d)\npump,0.5,3",
    "title of times, with a rate": "All times in years\nname,lambda,mttr (d)\npump,0.5,3",
    "title with a multiple": "MTBF in thousands of hours\nname,mtbf,mttr (d)\npump,17.52,3",
    "Portuguese title": "Todos os tempos em dias\nnome;TMEF;TMPR\npump;730;3",
    "German title": "Alle Zeitangaben in Tagen\nBezeichnung;MTBF;MTTR\npump;730;3",
    "label and value": "Time unit:,days\nname,mtbf,mttr\npump,730,3",
    "label for all": "Units: days\nname,mtbf,mttr\npump,730,3",
    "remark beside the header": "name,mtbf,mttr,,All times in days\npump,730,3,,",
    "unit once merged across": ",Days,\nname,mtbf,mttr\npump,730,3",
    "groups that add nothing": "Details,Values,\nname,mtbf (y),mttr (d)\npump,2,3",
    "run together": "Name,MTBFYears,MTTR (days per failure)\npump,2,3",
    "minutes": "name,MTBF yr,MTTR min\npump,2,4320",
    "groups that are keys": "Equipment,Reliability,Costs\nname,Maker,mtbf (y),mttr (d)\npump,A,2,3",
    "comment": "# times are in days\nname,mtbf,mttr\npump,730,3",
    "footnote": "name,mtbf,mttr\npump,730,3\n\nNote: MTBF and MTTR are given in days.",
    "units above": "Units,[years],(days)\nname,mtbf,mttr\npump,2,3",
    "units above a gap": ",years,days\n,,\nname,mtbf,mttr\npump,2,3",
    "units below": "name,mtbf,mttr\n-,in years,d\npump,2,3",
    "units in two cells": "name,failure rate (x 10^-3),mttr\n,per year,d\npump,500,3",
    "a multiple": "name,mtbf (1000 h),mttr (d)\npump,17.52,3",
    "a multiple below": "name,mtbf,mttr\n,1000 h,d\npump,17.52,3",
    "group with a unit": ",Times (days),\nname,mtbf,mttr\npump,730,3",
    "groups": ",Failure,Repair\nName,rate (/year),time (days)\npump,0.5,3",
    "groups and units": "Equipment,Failure,Repair\nname,rate,time\n,1/year,days\npump,0.5,3",
    "titles below": "Name,Reliability,\n,MTBF (years),MTTR (days)\npump,2,3",
    "units as titles": "Name,MTBF,,MTTR\n,years,hours,days\npump,2,17520,3",
    "unit columns": "name,mtbf,MTBF units,mttr,Unit of MTTR\npump,2,years,3,days",
    "bare unit columns": "name,mtbf,Unit,mttr,Unit\npump,2,years,3,days",
    "untitled unit column": "name,mtbf,,mttr,\npump,2,years,3,days",
    "one unit column": "name,mtbf,mttr,Einheit\npump,730,3,Tage",
    "time unit column": "name,time_unit,mtbf,mttr\nfan,h,1,1\npump,days,730,3",
    "unit column of a rate": "name,λ,λ unit,mttr (d)\npump,0.5,year,3",
    "unit column over a title's": "name,mtbf (h),mtbf_unit,mttr (d)\npump,2,years,3",
    "second table": "name,mtbf (h),mttr (h)\nfan,1,1\n\nPumps\nname,mttr (d),mtbf (y)\npump,3,2",
    "first table": "name,mtbf (y),mttr (d)\npump,2,3\nname,mtbf,mttr,price\nfan,1,1,1",
    "second table's title": "Times in hours\nname,mtbf,mttr\nfan,1,1\n"
    "Times in days\nname,mttr,mtbf\npump,3,730",
    "glosses": "Tag No.,Mean time between failures (MTBF) [years],MTTR (d) [1]\npump,2,3",
    "English": "Equipment,Failures per year,Mean time to repair (days)\npump,0.5,3",
    "Portuguese": "Equipamento;Taxa de falha λ (1/ano);Tempo de reparo (dias)\npump;0,5;3",
    "German": "Komponente;Ausfallrate [1/a];Reparaturzeit in Tagen\npump;0,5;3",
    "names found by the blocks": "GEN UID,Type,MTTF yr,MTTR days\npump,ST,2,3",
    "names among several": "Item,Tag,Description,MTBF (y),MTTR (d)\n1,P-1,pump,2,3",
    "rate and mean": "name,lambda (/h),mtbf (y),mttr (d)\npump,5.7e-5,2,3",
    "mean twice": "name,mtbf (y),mtbf (h),mttr (d)\npump,2,17520,3",
    "mean with and without repair": "name,mtbf (d),mttf (d),mttr (d)\npump,733,730,3",
}


@pytest.mark.parametrize("layout", TWO_YEARS_AND_THREE_DAYS)
def test_each_layout_reads_as_meant(catalogue, layout):
    pump = catalogue(TWO_YEARS_AND_THREE_DAYS[layout]).components["pump"]
    assert (pump.life.mean, pump.repair.mean) == pytest.approx((17_520, 72))


@pytest.mark.parametrize(
    "header",
    [
        "name,shape,scale (h)",
        "name,Beta,Eta (h)",
        "name,β,η [h]",
        "name,Shape (β),Characteristic life η (h)",
        "name,beta,alpha (h)",
        "Nome,Parâmetro de forma,Escala (horas)",
        "Name,Formparameter,Charakteristische Lebensdauer (Std.)",
        ",Weibull,\nname,beta,eta (h)",
    ],
)
def test_a_shape_and_a_scale_make_a_weibull(catalogue, header):
    study = catalogue(f"{header}\npump,2.5,900")
    pump = study.components["pump"]
    assert (pump.life.family, pump.life.standard()) == ("weibull", (2.5, 900, 0))
    assert (pump.beta_factor, study.warnings) == (0, ())


def test_beta_beside_a_beta_factor_is_the_shape(catalogue):
    pump = catalogue("name,beta,eta (h),CCF beta (%)\npump,2.5,900,5").components["pump"]
    assert (pump.life.standard()[0], pump.beta_factor) == (2.5, 0.05)


def test_a_group_tells_a_repair_cost_from_a_price(catalogue):
    pump = catalogue(",,Repair,,Purchase\nname,mtbf,time (h),cost,cost\npump,9,1,2,3").components
    assert (pump["pump"].repair_cost, pump["pump"].price) == (2, 3)


@pytest.mark.parametrize(
    ("text", "price"),
    [
        ('name,mtbf,Unit cost (£)\npump,1,"95,000"', 95_000),
        ("name;mtbf;Stückpreis\npump;1;95.000 €", 95_000),
        ("name;mtbf;Preço unitário\npump;1; R$ -  ", 0),
        ("name,mtbf,Price (€ each),Currency\npump,1,5,EUR", 5),
    ],
)
def test_prices(catalogue, text, price):
    study = catalogue(text)
    assert (study.components["pump"].price, study.warnings) == (price, ())


@pytest.mark.parametrize(
    "column",
    [
        "Tag\npump,9,1,5,P-1",
        "Cost\npump,9,1,5,7",
        "Repair time (d)\npump,9,1,5,7",
        "Lambda (/h)\npump,9,1,5,7",
        "Beta\npump,9,1,5,0.1",
        "Shape\npump,9,1,5,round",
        "Shape,Scale (h)\npump,9,1,5,2,7",
        "Unit\npump,9,1,5,A",
        "Description,Area\npump,9,1,5,fan,North",
    ],
)
def test_a_usual_title_never_changes_what_the_keys_say(catalogue, column):
    study = catalogue(f"name,mtbf,mttr,price,{column}")
    assert study == catalogue("name,mtbf,mttr,price\npump,9,1,5")
    assert len(study.warnings) == 1


def test_an_attribute_keeps_a_usual_title(catalogue):
    pump = catalogue("name,mtbf,capex\npump,9,4", "limits.capex.max=9").components["pump"]
    assert (pump.attributes, pump.price) == ((("capex", 4),), 0)


@pytest.mark.parametrize(
    "title",
    ["20-year plan, Rev: A", "Day tanks in a plant, second edition", "Design life in years: 25"],
)
def test_a_title_that_states_no_unit_changes_nothing(catalogue, title):
    study = catalogue(f"{title}\n\nname,mtbf\npump,9")
    assert (study.components["pump"].life.mean, study.warnings) == (9, ())


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("All times in years\nname,mtbf\npump,1", 'which is applied to "mtbf"'),
        ("All times in years\nname,mtbf (h)\npump,1", 'which is not applied to "mtbf (h)"'),
        ("MTBF in cycles\nname,mtbf\npump,1", '"cycles", which is not applied'),
        ("Rates (x 1E-6)\nname,lambda (/h)\npump,1", '"x 1e-6", which is not applied'),
        ("All figures in thousands\nname,mtbf (h)\npump,1", "which is not applied"),
        ("name,mtbf,mttr\npump,90000,9000", 'under "mttr" is read in hours'),
        ("Years\nname,mtbf\npump,1", "which is not applied"),
        ("Costs per year\nname,mtbf,price\npump,1,1", 'not applied to "price"'),
        (",,Overhaul\nname,mtbf,mttr\npump,9,1", '"Overhaul" changed nothing'),
        ("name,mtbf (years),mttr\npump,1,1", 'under "mttr" is read in hours'),
        ("name,failure rate\npump,35", "is read per hour"),
        ("name,Mean life\npump,35", "is read in hours"),
        ("name,mtbf,beta\npump,1,0.1", 'or the common-cause "beta_factor"'),
        ("name,mtbf,Cost (repair)\npump,1,5", '"repair" is not a unit for "price"'),
        ("name,mtbf,MTTR (min),MTTR (max)\npump,9,1,2", "may be minutes or a minimum"),
        ("name,mtbf,capacity\npump,1,500\nfan,1,2 t", 'is taken to be in "t"'),
        ("name,mtbf,price\npump,1,$5\nfan,1,€5", "one unit. No block uses this row"),
        ("name,mtbf\npump,1\nfan,1\nfan,2", "duplicate name"),
        ("name,mtbf\npump,1\nfan,1,5", "has 3 cells"),
    ],
)
def test_what_is_in_doubt_gets_one_warning(catalogue, text, words):
    (warning,) = catalogue(text).warnings
    assert words in warning


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("name,mtbf (h)\n,years\npump,1", 'in both "h" and "years"'),
        (",months,cycles\nname,mtbf,mttr\npump,1,1", '"cycles" is not a unit'),
        ("name,mtbf\n,cycles\npump,1", '"cycles" is not a unit'),
        ("Times in days\nTimes in years\nname,mtbf\npump,1", "is said to be in both"),
        ("name,mtbf\nfan,1\nPumps (MTBF in years)\npump,1", "which rows"),
        ("name,mtbf\nfan,1\n,years\npump,1", "not beside the header"),
        ("name,mtbf,MTBF unit\npump,1,cycles", 'found "1 cycles"'),
        ("name,mtbf,MTBF unit\npump,1 h,years", "the row's unit is"),
        ("name,mtbf,price,pm_cost ($),Currency\npump,1,5,1,EUR", "one unit"),
        ("name,mtbf,price (k€),pm_cost (€)\npump,1,5,1", "one unit"),
        ("name,mtbf,price (%)\npump,1,5", "is not a unit"),
        ("name,mtbf ($)\npump,1", "is not a unit"),
        ("name,mtbf,capacity\npump,1,3 x 40", "is not a unit"),
        ("name,mtbf,capacity\npump,1,40 kW + 10%", "is not a unit"),
        ("name,mtbf,capacity\npump,1,1.5M", "is not a unit"),
        ("name;life_distribution;life_values\npump;empirical;4|6|11 days", "only some values"),
        ("name,mtbf,failure rate\npump,10000,2e-4", "which do not agree"),
        ("name;mtbf;price\npump;17.500;£95,000", "do not settle"),
        ("name,beta,scale\npump,0.05,900", "no column gives the life"),
        ("name,alpha,beta\npump,2,900", "no column gives the life"),
    ],
)
def test_what_cannot_be_settled_is_refused(catalogue, refusal, text, words):
    assert words in refusal(catalogue, text)


def test_a_column_named_like_a_later_measure_is_still_an_attribute(catalogue):
    study = catalogue("name,mtbf,time_short\npump,500,7", "limits.time_short.max=20")
    assert study.components["pump"].attribute("time_short") == 7
