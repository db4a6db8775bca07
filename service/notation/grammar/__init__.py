r"""One grammar for integers and for polynomials in two variables. Text is parsed, never run.

    sum     = product { ("+" | "-") product }
    product = signed { "*" signed | "/" signed | power }
    signed  = { "+" | "-" } power
    power   = atom [ "^" signed ]
    atom    = number | variable | "(" sum ")" | "{" sum "}" | "\frac" atom atom

Only a polynomial may leave out the `*`, as in 2xy, and only an equation may divide.
`typography` first turns LaTeX and Unicode into these signs.
"""
