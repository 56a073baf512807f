"""Comparisons as Markdown tables."""

import comparisons as compare


def markdown(headings, rows):
    lines = [headings, ["---", *["---:"] * (len(headings) - 1)], *rows]
    return "\n".join(f"| {' | '.join(map(str, line))} |" for line in lines)


def summary(comparisons):
    rows = []
    for name, comparison in comparisons.items():
        gaps = compare.gaps(comparison)
        worst = comparison.loc[gaps.idxmax()]
        cell = ", ".join(map(str, worst.drop(["published", "ours"])))
        largest = f"{gaps.max():.2g}", cell, f"{worst.published:.6g}", f"{worst.ours:.6g}"
        rows.append([name, len(gaps), f"{gaps.median():.2g}", *largest])
    return markdown(["Figure", "Cells", "Median gap", "Largest gap", "At", "Published", "Ours"], rows)


def side_by_side(comparison, columns, style):
    """Each cell as `published / ours`, with a column for each value of `columns`."""
    cells = comparison.assign(
        both=comparison.published.map(lambda x: format(x, style))
        + " / "
        + comparison.ours.map(lambda x: format(x, style))
    )
    index = list(comparison.columns.drop([columns, "published", "ours"]))
    table = cells.pivot(index=index, columns=columns, values="both").fillna("").reset_index()
    return markdown(
        [str(name).replace("_", " ").capitalize() for name in table.columns[: len(index)]]
        + list(table.columns[len(index) :]),
        table.to_numpy(),
    )


def percent(ours, published):
    return f"{100 * (ours / published - 1):+.2f}%"
