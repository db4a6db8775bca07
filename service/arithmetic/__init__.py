"""The mathematics, in exact integers. It knows nothing of HTTP, SQL or settings.

Numbered definitions and theorems are those of Cormac O'Sullivan, *Topographs for binary quadratic
forms and class numbers* (2025). In the examples, `LIMITS` stands for the default limits.
"""
