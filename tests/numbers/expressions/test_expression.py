import subprocess
import sys

import pytest
import sympy
from gmpy2 import mpq, mpz
from hypothesis import example, given, reject, settings
from hypothesis import strategies as st

from exactmmn import limits
from exactmmn.errors import InputError
from exactmmn.numbers.expressions.convert import parse_number, to_number
from exactmmn.numbers.expressions.parser import parse_expression, unit_circle_point
from exactmmn.numbers.expressions.symbolic import to_sympy
from exactmmn.numbers.fields.algebraic import Algebraic
from exactmmn.numbers.fields.field import field_of
from tests.conftest import ROOT
from tests.expressions import TINY, expressions, mp, precise


def run(code):
    command = [sys.executable, "-c", code]
    return subprocess.run(command, capture_output=True, text=True, check=True, cwd=ROOT).stdout


@pytest.mark.parametrize(
    "text, written",
    [
        ("sqrt(8)", "2*sqrt(2)"),
        ("cos(pi/4)", "1/2*sqrt(2)"),
        ("sin(pi/3)", "1/2*sqrt(3)"),
        ("cos(pi/5)", "1/4 + 1/4*sqrt(5)"),
        ("sqrt(2/3)", "1/3*sqrt(6)"),
        ("sqrt(10)*sqrt(6) + sqrt(3) - 1", "-1 + sqrt(3) + 2*sqrt(15)"),
        ("sqrt(3 + 2*sqrt(2))", "1 + sqrt(2)"),
        ("sqrt(5 - 2*sqrt(6))", "-sqrt(2) + sqrt(3)"),
        ("sqrt(20 + 8*sqrt(5))", "2*sqrt(5 + 2*sqrt(5))"),
        ("cbrt(-16)", "-2*2**(1/3)"),
        ("2^(2/3)", "2**(2/3)"),
        ("sqrt(sqrt(2))", "2**(1/4)"),
        ("cos(-8*π/7)", "-cos(pi/7)"),
        ("cos(pi/2 - pi/9)", "sin(pi/9)"),
        ("cos(0) + sin(pi) + tan(0.25*pi)", "2"),
        ("-2**2", "-4"),
        ("2**-1**2", "1/2"),
        ("2**3**2", "512"),
        ("1/2**(1/3)", "1/2*2**(2/3)"),
        ("8/4/2 - 1 - -3", "3"),
        ("1.5e1*sqrt(.25)", "15/2"),
        ("3*sqrt(3)/2-1/2", "-1/2 + 3/2*sqrt(3)"),
        ("010*sqrt(2)", "10*sqrt(2)"),
        ("sqrt(2) + sqrt(2)", "2*sqrt(2)"),
        ("(-1)**(10**100 + 1) + 0**0 + (2**100)**0.01", "2"),
    ],
)
def test_known_texts(text, written):
    assert str(parse_number(text)) == written


ZEROS = [
    "sqrt(2)*sqrt(3) - sqrt(6)",
    "sqrt(3 + 2*sqrt(2)) - 1 - sqrt(2)",
    "2*cos(pi/8) - sqrt(2 + sqrt(2))",
    "4*cos(pi/5) - 1 - sqrt(5)",
    "cos(pi/21)**2 + sin(pi/21)**2 - 1",
    "tan(2*pi/5) - sqrt(5 + 2*sqrt(5))",
    "sqrt(1 - cos(pi/7)**2) - sin(pi/7)",
    "tan(3*pi/11) + 4*sin(2*pi/11) - sqrt(11)",
    "cos(pi/9)*cos(2*pi/9)*cos(4*pi/9) - 1/8",
    "cbrt(2 + sqrt(5)) + cbrt(2 - sqrt(5)) - 1",
    "cbrt(cbrt(2) - 1) - cbrt(1/9) + cbrt(2/9) - cbrt(4/9)",
    "cbrt(2*cos(2*pi/9)) + cbrt(2*cos(4*pi/9)) + cbrt(2*cos(8*pi/9)) - cbrt(3*cbrt(9) - 6)",
    "(41 + 29*sqrt(2))**(1/5) - 1 - sqrt(2)",
    "2**(1/6) - sqrt(2)/cbrt(2)",
    "sqrt(1000003**2*1000033) - 1000003*sqrt(1000033)",
    "16*cos(2*pi/17) + 1 - sqrt(17) - sqrt(34 - 2*sqrt(17))"
    " - 2*sqrt(17 + 3*sqrt(17) - sqrt(34 - 2*sqrt(17)) - 2*sqrt(34 + 2*sqrt(17)))",
]


@pytest.mark.parametrize("text", ZEROS)
def test_hidden_zeros(text):
    assert parse_number(text) == parse_number(f"sqrt({text})") == 0
    with pytest.raises(InputError, match="divides by zero"):
        parse_number(f"1/({text})")
    with pytest.raises(InputError, match="not real"):
        parse_number(f"sqrt({text} - 1e-40)")


REFUSED = {
    "not algebraic": [
        "pi",
        "1 + pi",
        "sqrt(pi)",
        "cos(pi*pi)",
        "cos(1 + pi)",
        "cos(1/pi)",
        "2**pi",
    ],
    "rational multiple of pi": ["cos(1)", "sin(sqrt(2)*pi)"],
    "exponent must be rational": ["2**sqrt(2)"],
    "is not a number": ["x", "2*e", "I", "log(2)", "open('file')"],
    "not real": ["sqrt(-1)", "(-8)**(1/3)", "sqrt(1 - sqrt(2))"],
    "divides by zero": ["sqrt(2)/0", "0**-1", "tan(pi/2)", "1/0*sqrt(2)"],
    "is missing": ["sqrt(2", "sqrt 2", "2sqrt(2)", "1 +", "()", "1 2", "1)", "٣", "2*", "1\x00"],
    "digits": ["9**9**9", "(1+sqrt(2))**(10**100)", "1e9999*1e9999", "9" * 10_001 + "*sqrt(2)"],
    "under a root": ["sqrt(1e6000 + 1) + sqrt(1e6000 + 3)", "(1/(1e1000 + 7))**(1/61)"],
    "nested": ["(" * 51 + "1" + ")" * 51, "sqrt(" * 10**5, "1**" * 10**5 + "1"],
    "degree 64": [
        "cos(pi/131)",
        "sin(pi/67)",
        "cos(pi/10**1000)",
        "cos(pi/15015)",
        "2**(1/67)",
        "2**(1/10**50)",
        "2**0.333",
        "sqrt(" * 7 + "2" + ")" * 7,
        " + ".join(f"sqrt({p})" for p in (2, 3, 5, 7, 11, 13, 17)),
    ],
    "work": ["sqrt(1e9000 + cos(pi/64))", "1/(1e9000 + cos(pi/128))", "(1 + sqrt(2))**(1/4001)"],
}


@pytest.mark.parametrize(
    "cause, text",
    [pytest.param(c, t, id=ascii(t[:30])) for c, texts in REFUSED.items() for t in texts],
)
def test_refusals_name_their_cause(cause, text):
    with pytest.raises(InputError, match=cause):
        parse_number(text)


def test_large_but_allowed():
    assert parse_number("+".join(["1"] * 20_000)) == 20_000
    assert parse_number("-" * 20_000 + "sqrt(4)") == 2
    assert parse_number("(" * limits.NESTING + "1" + ")" * limits.NESTING) == 1
    assert parse_number("sqrt(" * 6 + "2" + ")" * 6) ** 64 == 2
    assert parse_number(f"sqrt({10**1000 + 7})") ** 2 == 10**1000 + 7
    assert parse_number("10**9999") == 10**9999


def test_a_result_may_have_longer_coefficients_than_a_point():
    number = mpq(mpz(7) ** 30_000, mpz(3) ** 30_000) * parse_number("1 + sqrt(2)")
    assert parse_number(str(number), limits.RESULT_DIGITS) == number
    with pytest.raises(InputError, match="digits"):
        parse_number(str(number))


@pytest.mark.parametrize(
    "text",
    [
        "sqrt(1 + sqrt(2 + sqrt(3 + sqrt(5 + sqrt(7 + sqrt(11))))))",
        "sqrt(2) + sqrt(3) + sqrt(5) + sqrt(7) + sqrt(11) + sqrt(1e500 + 1)",
        "sqrt((1 + sqrt(2) + sqrt(3) + sqrt(5) + sqrt(7) + sqrt(11))**7)",
        "sqrt(1 + sqrt(2)) + sqrt(2 + sqrt(5)) + sqrt(3 + sqrt(3))",
        "(1e300 + 7)**(1/61)",
        "cos(pi/127)",
    ],
)
def test_full_numbers_of_the_largest_fields_read_back(text):
    field = parse_number(text).field
    number = field.element([mpq(k + 1, 3) for k in range(field.degree)])
    assert field.degree > 60 and str(parse_number(str(number))) == str(number)
    assert parse_number(str(number)) == number


@settings(max_examples=200)
@given(expressions)
def test_values_and_texts_agree_with_mpmath(expression):
    text, value = expression
    try:
        number = parse_number(text)
    except InputError as error:
        assert "degree" in str(error)
        reject()
    assert abs(precise(number) - value) < TINY
    assert (number > 0, number == 0) == (value > TINY, abs(value) < TINY)
    assert parse_number(str(number)) == number == parse_number(str(number).replace(" ", ""))


_PIECES = ["0", "1", "2", "9", "10", ".5", "e", "x", "pi", "+", "-", "*", "/", "**", "^", "(", ")"]
_PIECES += ["sqrt(", "cos(", "tan(", "sqrt(2)", "2**(1/3)", " + ", " - ", " "]
_TERM_PIECES = ["3", "1/2", "*", "2*", "/5", "-", "+", " - ", " ", "sqrt(2)", "2**(1/3)"]


def outcome(text):
    try:
        return parse_expression(text)
    except InputError:
        return None


@settings(max_examples=500)
@given(
    st.text("019.e+-*/^() \n\x00²٣π_", max_size=8)
    | st.lists(st.sampled_from(_PIECES)).map("".join)
    | st.lists(st.sampled_from(_TERM_PIECES), max_size=7).map("".join)
)
@example("1 +  + sqrt(2)")
@example("2*sqrt(2) - ")
@example("-")
def test_any_text_is_a_number_or_refused_and_the_quick_reading_agrees(text):
    number = outcome(text)
    assert number is None or isinstance(number, mpq | Algebraic)
    assert number == outcome("\t" + text)  # only the full parser takes a tab


@pytest.mark.parametrize("count", [*range(4, 66, 2), 70, 120, 126, 256])
def test_unit_circle(count):
    points = [unit_circle_point(mpq(k, count)) for k in range(count)]
    assert field_of(c for p in points for c in p).degree == max(
        1, sympy.totient(sympy.ilcm(4, count)) // 2
    )
    for k in 1, 3, count // 2 + 1, count - 2:
        x, y = points[k]
        assert x * x + y * y == 1
        assert abs(precise(x) + 1j * precise(y) - mp.expjpi(mp.mpf(2 * k) / count)) < TINY


def test_common_balls_need_neither_sympy_nor_flint():
    code = """if True:
        import sys
        from gmpy2 import mpq
        from exactmmn.numbers.expressions.parser import parse_expression, unit_circle_point
        for count in 6, 8, 10, 12, 16:
            x, y = unit_circle_point(mpq(1, count))
            assert parse_expression(str(x / y + 1 / (1 + x))) > 0
        print([name for name in ("sympy", "flint") if name in sys.modules])"""
    assert run(code) == "[]\n"


def test_text_does_not_depend_on_what_was_read_before():
    texts = ["sqrt(2 + sqrt(2))", "cos(pi/8)", "sqrt(7)", "sin(pi/7) + sqrt(7)", "4**(1/3)"]
    texts += ["2**(2/3)", "sqrt(1000003**2*1000033)", "sqrt(1000033) + 2**(1/6)"]
    code = f"""if True:
        from exactmmn.numbers.expressions.convert import parse_number
        for text in reversed({texts}):
            print(parse_number(text))"""
    assert run(code).splitlines()[::-1] == [str(parse_number(text)) for text in texts]


@pytest.mark.parametrize(
    "value, text",
    [
        (sympy.sqrt(3) / 2, "sqrt(3)/2"),
        (sympy.GoldenRatio, "2*cos(pi/5)"),
        (sympy.Float("0.1") * sympy.sqrt(2), "sqrt(2)/10"),
        (sympy.Float(0.1), "1/10"),
        (sympy.cot(sympy.pi / 7) + sympy.sec(2 * sympy.pi / 7), "1/tan(pi/7) + 1/cos(2*pi/7)"),
        (sympy.Abs(1 - sympy.cbrt(2), evaluate=False), "cbrt(2) - 1"),
        (sympy.AlgebraicNumber(sympy.sqrt(2), [3, 1]), "1 + 3*sqrt(2)"),
        (sympy.sin(sympy.pi / 5), "sin(pi/5)"),
    ],
)
def test_from_sympy(value, text):
    assert to_number(value) == parse_number(text)


@pytest.mark.parametrize(
    "value, cause",
    [
        (sympy.pi, "pi is not a radical"),
        (sympy.exp(2), "exp is not a radical"),
        (sympy.Symbol("x") + 1, "free symbol"),
        (sympy.sqrt(-2), "real"),
        (sympy.cbrt(-2), "real"),
        (sympy.cos(1), "multiple of pi"),
        (sympy.oo, "finite"),
        (2 ** sympy.sqrt(2), "exponent"),
        (sympy.Pow(9, 9**9, evaluate=False), "digits"),
        (sympy.true, "not a radical"),
    ],
)
def test_sympy_refusals(value, cause):
    with pytest.raises(InputError, match=cause):
        to_number(value)


@pytest.mark.parametrize(
    "text", ["3/2", "1 - sqrt(6)", "sin(pi/7)*sqrt(3) + cos(pi/8)", "cbrt(1 + cos(pi/7))**2"]
)
def test_to_sympy_and_back(text):
    number = parse_number(text)
    assert abs(mp.mpf(str(to_sympy(number).evalf(350))) - precise(number)) < TINY
    assert to_number(to_sympy(number)) == number
