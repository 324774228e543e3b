"""The sets that a verdict can be about, and scores on them."""
