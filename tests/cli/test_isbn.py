import subprocess
import sys

import pytest


def isbn(*arguments):
    command = [sys.executable, "-m", "kunyedesk", "isbn", *arguments]
    return subprocess.run(command, capture_output=True, encoding="utf-8", check=False)


@pytest.mark.parametrize(
    ("arguments", "subfields", "status", "said"),
    [
        ("--inner 975-403-381-1 --outer 975-19-3773-6", "$a9754033811", 0, "The covers differ"),
        ("--inner 978-975-403-381-6 --inner 975-403-381-2", "$a9789754033816$z9754033812", 1, "should be 1, not 2"),
        ("--outer 975-19-3773-8 --lang tr", "$z9751937738", 1, "Kontrol rakamı 8 değil, 6 olmalı."),
    ],
)
def test_the_field_is_the_result_and_the_reason_is_told(arguments, subfields, status, said):
    result = isbn(*arguments.split())
    assert (result.stdout, result.returncode) == (f"=020  \\\\{subfields}\n", status)
    assert said in result.stderr


@pytest.mark.parametrize("arguments", [(), ("--inner", " ")])
def test_without_a_number_nothing_is_done(arguments):
    result = isbn(*arguments)
    assert (result.stdout, result.returncode) == ("", 2)
    assert "No number was given" in result.stderr
