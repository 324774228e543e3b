"""A certificate as an earlier format version would hold it, for testing the rules of versions."""

_FROM_VERSION_4 = {
    "origin",
    "involved",
    "cell_half_units",
    "tight_half_units",
    "scale",
    "levels",
    "messages",
}


def as_version(certificate, version):
    """Below version 4, an index loses what it says of rounding beyond its half units."""

    def stripped(value):
        if isinstance(value, dict):
            return {key: stripped(x) for key, x in value.items() if key not in _FROM_VERSION_4}
        return list(map(stripped, value)) if isinstance(value, list) else value

    return (stripped(certificate) if version < 4 else certificate) | {"version": version}
