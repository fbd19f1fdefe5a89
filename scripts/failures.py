"""Where the default network fails in each region, from the tables of wend score."""

from typing import Any

HEADER = ["where it fails", "F1", "90% interval", "chance F1", "on lesser", "on nothing",
          "R, highest class", "same way", "R, lowest class", "F1, flat", "F1, steep",
          "F1, near towns", "F1, remote"]
STEEP_PERCENT = 10
REMOTE_KM = 5
LEAST_FRACTION = 0.05  # Of the real length. Less says nothing.


def pooled_f1(rows: list[Any], real_km: float) -> float | str:
    """The F1 of some rows of a table together."""
    if sum(row["real_km"] for row in rows) < LEAST_FRACTION * real_km:
        return ""
    precision, recall = (
        sum(row[length] * (row[key] or 0) for row in rows) / sum(row[length] for row in rows)
        for key, length in (("precision", "km"), ("recall", "real_km")))
    return float(2 * precision * recall / (precision + recall))


def failures_of(score: Any) -> list[object]:
    """The figures under HEADER, after the region's name."""
    whole = score["all"]
    real_km = whole["real_km"]
    classes = [row for row in score["by_real_class"] if row["real_km"] >= LEAST_FRACTION * real_km]
    outcomes: list[object] = ["", ""]
    if score["lesser_km"] > 0:
        outcomes = [float(whole["on_lesser"]), float(1 - whole["precision"] - whole["on_lesser"])]
    bands = [pooled_f1([row for row in score[table]
                        if row["from"] is not None and (row["from"] >= limit) == beyond], real_km)
             for table, limit in (("by_slope", STEEP_PERCENT), ("by_remoteness", REMOTE_KM))
             for beyond in (False, True)]
    return [whole["f1"], f"{whole['f1_low']:.2f} to {whole['f1_high']:.2f}", whole["chance_f1"],
            *outcomes, classes[0]["recall"], classes[0]["recall_same_way"], classes[-1]["recall"],
            *bands]
