r"""One grammar for integers, polynomials and surds. Text is parsed, never run.

    sum     = product { ("+" | "-") product }
    product = signed { "*" signed | "/" signed | power }
    signed  = { "+" | "-" } power
    power   = atom [ "^" signed ]
    atom    = number | variable | "(" sum ")" | "{" sum "}" | "\frac" atom atom | "√" ["-"] atom

An integer may not leave out the `*`, as 2xy does. Only an equation or a surd may divide, and only
a surd has roots.
`typography` first turns LaTeX and Unicode into these signs.
"""
