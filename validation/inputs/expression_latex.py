"""A user's arithmetic as LaTeX, so that it can be typeset like a built-in formula."""

import ast

_CHOICE, _SUM, _PRODUCT, _FRACTION, _POWER, _ATOM = range(6)  # how tightly each binds
_COMPARISONS = {ast.Lt: "<", ast.LtE: r"\le", ast.Gt: ">", ast.GtE: r"\ge"}
_ENCLOSING = {
    "sqrt": (r"\sqrt{", "}"),
    "cbrt": (r"\sqrt[3]{", "}"),
    "abs": (r"\left| ", r" \right|"),
}


def as_latex(tree: ast.expr) -> str:
    r"""Of the tree of a checked `Expression`.

    >>> print(as_latex(ast.parse("(a - 1) ** 2 / sqrt(b_1)", mode="eval").body))
    \frac{\left( a - 1 \right)^{2}}{\sqrt{\text{b_1}}}
    """
    return _typeset(tree)[0]


def _operand(node: ast.expr, least: int) -> str:
    """In brackets, if it binds less tightly than this."""
    text, binding = _typeset(node)
    return text if binding >= least else rf"\left( {text} \right)"


def _typeset(node: ast.expr) -> tuple[str, int]:
    match node:
        case ast.Constant(value=int() | float() as value):
            digits, _, exponent = f"{value:.15g}".partition("e")
            return (rf"{digits} \cdot 10^{{{int(exponent)}}}", _PRODUCT) if exponent else (digits, _ATOM)
        case ast.Name(id=name):
            return (r"\pi" if name == "pi" else name if len(name) == 1 else rf"\text{{{name}}}"), _ATOM
        case ast.UnaryOp(op=sign, operand=operand):
            return ("-" if isinstance(sign, ast.USub) else "+") + _operand(operand, _FRACTION), _SUM
        case ast.BinOp(op=ast.Add(), left=left, right=right):
            return f"{_operand(left, _SUM)} + {_operand(right, _PRODUCT)}", _SUM
        case ast.BinOp(op=ast.Sub(), left=left, right=right):
            return f"{_operand(left, _SUM)} - {_operand(right, _PRODUCT)}", _SUM
        case ast.BinOp(op=ast.Mult(), left=left, right=right):
            return rf"{_operand(left, _PRODUCT)} \cdot {_operand(right, _PRODUCT)}", _PRODUCT
        case ast.BinOp(op=ast.Div(), left=left, right=right):
            return rf"\frac{{{as_latex(left)}}}{{{as_latex(right)}}}", _FRACTION
        case ast.BinOp(op=ast.Pow(), left=left, right=right):
            return f"{_operand(left, _ATOM)}^{{{as_latex(right)}}}", _POWER
        case ast.Call(func=ast.Name(id=name), args=arguments):
            opening, closing = _ENCLOSING.get(name, (rf"\text{{{name}}} \left( ", r" \right)"))
            return opening + ", ".join(map(as_latex, arguments)) + closing, _POWER
        case ast.IfExp(test=ast.Compare(left=left, ops=signs, comparators=others), body=body, orelse=otherwise):
            pairs = zip(signs, others, strict=True)
            test = as_latex(left) + "".join(f" {_COMPARISONS[type(sign)]} {as_latex(other)}" for sign, other in pairs)
            return rf"{as_latex(body)} \;\text{{if}}\; {test}, \;\text{{else}}\; {as_latex(otherwise)}", _CHOICE
    raise ValueError(f"{type(node).__name__} is not arithmetic")
