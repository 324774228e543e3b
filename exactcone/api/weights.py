"""The weights of a given score, from a file or from Python."""

from collections.abc import Sequence
from typing import Any

from exactcone.api.domains import is_path
from exactcone.api.option_table import Options
from exactcone.api.options import table_options
from exactcone.formats.source import read_source
from exactcone.formats.weights import Weights, read_weights, weights_of


def load_weights(score: Any, names: Sequence[str], options: Options) -> Weights:
    if is_path(score):
        return read_weights(read_source(score), names, table_options(options))
    return weights_of(score, names, options.get("shortest", False))
