"""Markdown tables, SVG plots, and the page that holds them."""

import datetime
import os
import platform
import re
import subprocess
from pathlib import Path

from tests.bench.runner import BenchError
from tests.support.daemon import binary

# Okabe and Ito's colours, with a dash pattern each so that grey print keeps them apart.
STYLES = [
    {"color": "#0072B2", "marker": "o"},
    {"color": "#D55E00", "marker": "s", "linestyle": "--"},
    {"color": "#009E73", "marker": "^", "linestyle": "-."},
    {"color": "#777777", "linestyle": ":"},
]


def cell(value):
    if value is None:
        return ""
    if isinstance(value, bool):
        return "yes" if value else "**no**"
    if isinstance(value, int):
        return f"{value:,}"
    if isinstance(value, float):
        return f"{value:,.0f}" if value >= 100 else f"{value:.1f}" if value >= 3 else f"{value:.2f}"
    return str(value)


def table(header, rows):
    """Padded, so that it reads in a terminal too. The first column is the row's name."""
    lines = [[cell(value) for value in row] for row in (header, *rows)]
    widths = [max(3, *map(len, column)) for column in zip(*lines, strict=True)]
    lines.insert(1, ["-" * widths[0]] + ["-" * (width - 1) + ":" for width in widths[1:]])
    padded = ([line[0].ljust(widths[0]), *map(str.rjust, line[1:], widths[1:])] for line in lines)
    return "\n".join(f"| {' | '.join(line)} |" for line in padded)


def plot(bench, name, description, panels, x_label, y_label, columns=3, log_x=True):
    """Draws {title: {series: [(x, y)]}} and returns the Markdown that shows it."""
    import matplotlib  # it takes a second to load, and most sections do without

    matplotlib.use("svg")
    from matplotlib import pyplot, ticker

    style = {"svg.fonttype": "none", "svg.hashsalt": name, "font.size": 9, "lines.markersize": 3}
    with pyplot.rc_context(style):
        rows = -(-len(panels) // columns)
        figure = pyplot.figure(figsize=(9, 2.7 * rows + 0.5), layout="constrained")
        for index, (title, series) in enumerate(panels.items()):
            axes = figure.add_subplot(rows, columns, index + 1, title=title, yscale="log")
            axes.set_xscale("log" if log_x else "linear")
            if not log_x:
                axes.xaxis.set_major_locator(ticker.MaxNLocator(integer=True))
            axes.grid(color="#e6e6e6")
            axes.spines[["top", "right"]].set_visible(False)
            for (label, points), look in zip(series.items(), STYLES, strict=False):
                axes.plot([x for x, _ in points], [y for _, y in points], label=label, **look)
        figure.legend(*axes.get_legend_handles_labels(), loc="outside upper center", ncols=4)
        figure.supxlabel(x_label, fontsize=10)
        figure.supylabel(y_label, fontsize=10)
        path = bench.output / "plots" / f"{name}.svg"
        path.parent.mkdir(parents=True, exist_ok=True)
        figure.savefig(path, metadata={"Date": None, "Creator": None})
        pyplot.close(figure)
    return f"![{description}](plots/{path.name})"


def provenance():
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") / 2**30
    version = subprocess.run([binary(), "--version"], capture_output=True, text=True, check=True)
    return (
        f"*Measured on {datetime.date.today()} with {version.stdout.strip()}, on "
        f"{len(os.sched_getaffinity(0))} cores of {model[1] if model else platform.machine()} "
        f"with {memory:.0f} GiB.*"
    )


class Page:
    """A Markdown file whose measured parts lie between <!-- NAME --> and <!-- /NAME -->."""

    def __init__(self, source, destination):
        self.text = source.read_text()
        self.destination = destination

    def replace(self, name, text):
        opening, closing = f"<!-- {name} -->", f"<!-- /{name} -->"
        before, _, rest = self.text.partition(opening)
        _, found, after = rest.partition(closing)
        if not found:
            raise BenchError(f"the page has no {opening} and {closing}")
        self.text = f"{before}{opening}\n{text}\n\n{provenance()}\n{closing}{after}"
        self.destination.parent.mkdir(parents=True, exist_ok=True)
        self.destination.write_text(self.text)
