"""One grammar for integers and for polynomials in two variables. Text is parsed, never run.

    sum     = product { ("+" | "-") product }
    product = signed { "*" signed | power }     the second way only in a polynomial, as in 2xy
    signed  = { "+" | "-" } power
    power   = atom [ "^" signed ]
    atom    = number | variable | "(" sum ")" | "{" sum "}"

`typography` first turns LaTeX and Unicode into these signs.
"""
