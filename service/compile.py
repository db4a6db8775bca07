"""`python -m service.compile` compiles the kernels now, so that no question has to wait for it."""

from service.arithmetic.ranges.scattered import steps_kernel
from service.arithmetic.relations.elimination_kernel import eliminate
from service.arithmetic.relations.sieve_kernel import sieve_family

if __name__ == "__main__":
    steps = steps_kernel.search_river, steps_kernel.least_bend, steps_kernel.killing_exponent
    for kernel in (sieve_family, eliminate, *steps):
        kernel.load()
