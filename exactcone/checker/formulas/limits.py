"""The constants of the format, which the solver must know too."""

# Levels of one expression, so that reading it needs no deep recursion.
MAX_DEPTH = 64
# The size of an exponent, and of the digits of ``round``.
MAX_EXPONENT = 100
# The decimals to which irrational results are rounded outwards.
MAX_PLACES = 1000
# The bits of a product or a power. Repeated squaring would otherwise exhaust any memory.
MAX_BITS = 2**16
# The bits of any other number, which a chain of sums can also make grow without end. A number of
# the input has under 2^19, so this leaves room for one such number times another.
MAX_VALUE_BITS = 2**20
# A root of higher degree costs more than logarithms do, and is taken through them.
MAX_ROOT = 100
# The bits of the product under a geometric mean's root: enough for any inputs within MAX_BITS.
MAX_RADICAND_BITS = MAX_ROOT * MAX_BITS
# The exponential of more than this is undefined. A spreadsheet overflows at 710.
MAX_EXP = 1000
# A claim lists so many misfits of a formula, and counts the rest.
MOST_LISTED = 1000
# A row is tested tightly only if the loose reading allows at least so many times as much there.
TIGHT_RATIO = 3
# The reasons for which a row is not tested.
UNTESTED = ("unpublished", "gap", "undefined", "doubted")
