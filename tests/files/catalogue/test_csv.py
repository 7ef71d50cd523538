import pytest

CLEAN = """\
name,mtbf,mttr,price
pump,12000.5,36,1250.75
válvula,250000,4.5,90
011001,8760,2,0
NA,100,1,1200
no,100,1,5
"""
GERMAN = CLEAN.replace(",", ";").replace(".", ",")
FORMS = {
    **{each: CLEAN.encode(each) for each in ("utf-8-sig", "utf-16", "utf-16-le", "cp1252")},
    "semicolons": GERMAN,
    "tabs": GERMAN.replace(";", "\t").replace("\n", "\r\n"),
    "sep line": "sep=|\n" + CLEAN.replace(",", "|"),
    "title": "Parts, 2nd edition;;;\nname: plant A;;;\n;;;\n" + GERMAN,
    "empty rows and columns": "".join(f",{x.replace(',', ',,')},\n\n" for x in CLEAN.splitlines()),
    "header spelling": CLEAN.replace("name,mtbf,mttr,price", " NAME ,M.T.B.F.,MTTR [hrs], Price €"),
    "order": "\n".join(",".join(line.split(",")[::-1]) for line in CLEAN.splitlines()),
    "grouping": GERMAN.replace("12000", "12.000").replace(";1200\n", ";1.200\n"),
    "currency": GERMAN.replace("1250,75", "R$ 1\u00a0250,75").replace(";90", ";90,- R$"),
    "units in cells": CLEAN.replace(",36,", ",1.5 days,").replace("8760", "1 year"),
    "row of units": CLEAN.replace("price\n", "price\n,h,(h),€\n"),
    "guarded name": CLEAN.replace("011001", '="011001"'),
    "rows in one cell": "".join(f'"{line}"\n' for line in CLEAN.splitlines()),
    "total and remarks": f"# A, b\n{CLEAN}name,mtbf,mttr,price\nTotal,9,9,9\nSource: the maker\n",
}


@pytest.mark.parametrize("form", FORMS)
def test_each_form_reads_as_the_clean_file(catalogue, form):
    assert catalogue(FORMS[form]) == catalogue(CLEAN)


def test_names_stay_text(catalogue):
    study = catalogue(CLEAN)
    assert list(study.components) == ["pump", "válvula", "011001", "NA", "no"]
    assert (study.components["pump"].life.mean, study.warnings) == (12000.5, ())


@pytest.mark.parametrize(
    ("name", "page"), [("válvula", "cp850"), ("zawór-żeliwny", "cp1250"), ("насос", "cp1251")]
)
def test_the_names_in_the_study_settle_the_code_page(catalogue, name, page):
    study = catalogue(f"name,mtbf\n{name},5\n".encode(page), f"blocks.a={name}")
    assert (list(study.components), study.warnings) == ([name], ())


@pytest.mark.parametrize(
    ("header", "cell", "hours"),
    [
        ("failure_rate", "1,25E-06", 800_000),
        ("failure_rate", "1,25\u00d710⁻⁶", 800_000),
        ("Failure rate (per million hours)", "1,25", 800_000),
        ("Failure Rate [1/10^6 h]", "1,25", 800_000),
        ("failure_rate (10⁻⁶/h)", "1,25", 800_000),
        ("failure_rate_FIT", "1250", 800_000),
        ("failure rate per year", "2", 4380),
        ("failure rate/yr", "2", 4380),
        ("failure_rate (/h)", "1250 FIT", 800_000),
        ("MTBF in Jahren", "0,5", 4380),
        ("MTBF / days", "2", 48),
        ("MTBF\uff08d\uff09", "2", 48),
        ("mtbf", "1.234.567", 1_234_567),
        ("mtbf", "1'234.5", 1234.5),
        ("life (min)", "90", 1.5),
    ],
)
def test_units_and_numbers(catalogue, header, cell, hours):
    life = catalogue(f"name;{header}\npump;{cell}\n").components["pump"].life
    assert life.mean == pytest.approx(hours, rel=1e-14)


def test_nested_and_uncertain_columns(catalogue):
    study = catalogue(
        "name;life_distribution;life_rate_distribution;life_rate_mean (FIT);life_rate_sd (FIT);"
        "repair_distribution;repair_min;repair_max;delay_distribution;delay_values (d);"
        "Beta factor (%)\npump;Exponential;normal;1000;100;uniform;2;4;empirical;1 2 6;5\n"
    )
    pump = study.components["pump"]
    assert (pump.life.mean, pump.repair.mean, pump.delay.mean) == pytest.approx((1e6, 3, 72))
    assert (pump.uncertain[0].label, pump.beta_factor) == ("life.rate", 0.05)


def test_a_column_is_an_attribute_only_if_the_study_names_it(catalogue):
    text = "name,mtbf,Weight (kg),supplier,price_max\npump,5,12 kg,ACME,9\n"
    assert '"Weight (kg)", "supplier" and "price_max"' in catalogue(text).warnings[0]
    assert catalogue(text, "limits.weight.max=50").components["pump"].attributes == (
        ("weight", 12),
    )


def test_a_word_of_its_own_is_no_near_miss(catalogue):
    study = catalogue("name,mtbf,weight_kg,Height (m),Line\npump,5,12,2,A", "limits.weight.max=50")
    assert study.components["pump"].attributes == (("weight", 12),)


def test_a_change_reaches_a_row(catalogue):
    assert catalogue(CLEAN, "components.pump.price=7").components["pump"].price == 7


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ('name,mtbf\npump,"1,200"', 'parts.csv:2: cell B2: components.pump.mtbf: "1,200" may be'),
        ("name;mtbf\npump;1.200", 'Write "1200", or "1.2000"'),
        ("name;mtbf;mttr;price\npump;1,200;0,5;0.5", "do not settle"),
        ("name,mtbf,price\npump,5,€1.200", "do not settle"),
        ("name;mtbf\npump;1,2,3", "is not a number"),
        ("name,mtbf,mttr\npump,1,5,8", "has 4 cells"),
        ("name,mtbf,mttr\nfan,2,\npump,1,5,", "has 4 cells"),
        ("name,mtbf,mtrr\npump,1,5", 'cell C1: unknown column "mtrr". Did you mean "mttr"?'),
        ("name,failure rte (FIT)\npump,1", 'Did you mean "failure_rate"?'),
        ("name,mtbf,MTBF (d)\npump,1,5", "duplicate"),
        ("name,mtbf (cycles)\npump,1", "is not a unit"),
        ("name,failure_rate (h)\npump,1", "is not a unit"),
        ("name,failure_rate (%/h)\npump,1", "is not a unit"),
        ("name,failure_rate %/h\npump,1", "no column gives the life"),
        ("name,MTTF_D\npump,1", 'Did you mean "mttf"?'),
        ("name,mtbf,repair cost (€/h)\npump,1,5", "one unit or one job"),
        ("name,mtbf\npump,1\npump,2", "also at parts.csv:2"),
        ("name,mtbf\npump,1\n,2", "cell A3: the name is missing"),
        ("name,mtbf\npump,NaN", "expected a number"),
        ("name,mtbf\npump,(5)", "above 0"),
        ("name,mtbf\npump,4-6", "expected a time"),
        ("name,mtbf\npump,", "the life is missing"),
        ("name,mtbf,price\npump,1,5k", "not a currency"),
        ("name,mtbf,price,pm_cost\npump,1,$5,€5", "one unit"),
        ("name,mtbf,attributes_m (kg)\npump,1,2 t", "one unit"),
        ('name,mtbf\n"pump,1\nfan,2', "parts.csv:2: a quote is never closed"),
        ("thing,mtbf,mttr\nfan,1,1", 'needs a column "name"'),
        ("name,price,Lifetime\npump,1,1", 'rename one of "Lifetime"'),
        ("name,mtbf\n", "no row"),
        ("", "empty"),
    ],
)
def test_a_doubtful_table_is_refused_with_one_message(catalogue, refusal, text, words):
    (message,) = refusal(catalogue, text).splitlines()
    assert words in message


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("name,mtbf\npump,1.200", "is read as 1.2"),
        ("name,mtbf,price\npump,1,\nfan,1,5", "it is free"),
        ("name,mtbf,mttr\npump,1", "taken as empty"),
        ("name,mtbf,price (k€)\npump,1,5", "as they stand"),
        ("name,mtbf\npump,1\nválvula,1".encode("cp1252"), "cp1252"),
    ],
)
def test_a_guess_is_never_silent(catalogue, content, words):
    (warning,) = catalogue(content).warnings
    assert words in warning


def test_mistakes_in_the_study_and_its_catalogue_come_together(catalogue, refusal):
    text = "name,mtbf,mttr\npump,-1,x\nvalve,1,1"
    assert (
        len(refusal(catalogue, text, "mission=0", "components={valve: {mtbf: 1}}").splitlines())
        == 4
    )
    assert refusal(catalogue, text, "catalogue=part.csv").endswith('Did you mean "parts.csv"?')
