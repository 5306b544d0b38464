"""What can be read off the rule files."""

import re

from oracles import ROOT

RULES = {}
for path in (ROOT / "Snakefile", *ROOT.glob("workflow/rules/*.smk")):
    RULES |= re.findall(
        r"(?m)^(?:use rule \w+ as|rule) (\w+).*:\n((?:    .*\n|\n)+)", path.read_text()
    )


def test_a_rule_asks_for_its_own_staleness():
    assert len(RULES) > 40
    # These have another way to know, or write into the docs.
    exempt = {
        "download",
        "compare_batch",
        "survey_trials",
        "check_datasets",
        "sign",
        "snapshot",
        "survey",
    }
    for name, body in RULES.items():
        if "    output:" in body and name not in exempt:
            asked = re.findall(r'if_stale\("(\w+)"', body)
            assert asked == [name], f'The rule {name} needs the input RERUN.if_stale("{name}").'


def test_every_rule_has_a_description_of_its_own():
    descriptions = [re.match(r'    """(.+)"""', body) for body in RULES.values()]
    assert [name for name, found in zip(RULES, descriptions) if not found] == []
    assert len({found[1] for found in descriptions}) == len(RULES)
