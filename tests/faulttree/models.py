"""Open-PSA models written in a line or two, and what SCRAM makes of them."""

import re
import shutil
import subprocess

import pytest

from redalloc.api.fault_tree import TreeQuestion, run_analysis
from redalloc.api.tree_subjects import ModelSubject
from redalloc.files.open_psa.reader import File

needs_scram = pytest.mark.skipif(not shutil.which("scram"), reason="scram is not installed")


def tag(kind, *inside, **attributes):
    """Write an element. Inside it, a number is a <float> and a bare word is an <event>."""
    written = "".join(f' {key}="{value}"' for key, value in attributes.items())
    return f"<{kind}{written}>{''.join(map(_child, inside))}</{kind}>"


def gate(name, formula, **attributes):
    return tag("define-gate", formula, name=name, **attributes)


def event(name, expression=0.1, **attributes):
    return tag("define-basic-event", expression, name=name, **attributes)


def events(names, expression=0.1):
    return "".join(event(name, expression) for name in names)


def parameter(name, expression, **attributes):
    return tag("define-parameter", expression, name=name, **attributes)


def model(*definitions):
    """Write a model with each definition on a line of its own, from line 2."""
    body = "\n".join(definitions)
    return f'<opsa-mef><define-fault-tree name="FT">\n{body}\n</define-fault-tree></opsa-mef>'


def single(expression, *more):
    return model(gate("top", "e"), event("e", expression), *more)


def solved(*texts, top=None, mission=8760.0, seed=1, **request):
    files = [File(f"m{index or ''}.xml", text) for index, text in enumerate(texts)]
    return run_analysis(ModelSubject(files, top, mission, seed), TreeQuestion(**request))


def analysed(*texts, **options):
    return solved(*texts, **options).to_dict()


def scram_probability(path):
    """SCRAM prints six digits."""
    command = ["scram", "--probability", "true", "--ccf", "true", str(path)]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr
    return float(re.search(r'<sum-of-products[^>]* probability="([^"]+)"', done.stdout)[1])


def _child(value):
    if not isinstance(value, str):
        return f'<float value="{value!r}"/>'
    return value if value.startswith("<") else f'<event name="{value}"/>'
