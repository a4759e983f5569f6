import ast
import re
from pathlib import Path
from string import Formatter

import bim_fundacoes
from bim_fundacoes.model.messages import catalogue, message


def test_both_languages_of_a_message_take_the_same_values():
    for code, texts in catalogue().items():
        english, portuguese = ({field[1] for field in Formatter().parse(texts[each])} - {None} for each in ("en", "pt"))
        assert english == portuguese, code


def test_every_code_written_in_the_source_is_in_the_catalogue():
    codes = set()
    for file in Path(bim_fundacoes.__file__).parent.rglob("*.py"):
        for call in (node for node in ast.walk(ast.parse(file.read_bytes())) if isinstance(node, ast.Call)):
            if call.args and isinstance(first := call.args[0], ast.Constant) and re.fullmatch(r"\w+", str(first.value)):
                prefix = {"message": "", "checks.add": "check_"}.get(ast.unparse(call.func))
                codes |= set() if prefix is None else {prefix + first.value}
    assert len(codes) > 100
    assert codes - catalogue().keys() == set()


def test_portuguese_has_a_decimal_comma_and_users_text_stays_text():
    text = message("column_extended", "P{1}.a", step_m=0.4, carrier="B1").text("pt")
    assert text.startswith("P{1}.a deve descer mais 0,40 m")
