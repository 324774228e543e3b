"""Published against computed scores."""

from exactcone.reports.pictures.canvas import Picture
from exactcone.results.audit import Audit
from exactcone.results.metrics import ScoredMetrics


def formula_picture(audit: Audit, scored: ScoredMetrics) -> Picture | None:
    return None
