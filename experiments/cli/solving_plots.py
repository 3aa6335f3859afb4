"""What `--plot` draws. matplotlib is loaded only if there is something to draw."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from algorithms import Instance
from generators.formats.answer_tables import Answer, TradeOff
from generators.output.wording import quoted, warn


@dataclass(frozen=True)
class RequestedPlot:
    """The options of a plot. They are checked first, as a long solve must not end in a refusal."""

    file: Path | None
    venue: str | None
    width: str | None
    highlight: str | None = None

    def __post_init__(self) -> None:
        if self.file is None:
            for option in ("venue", "width", "highlight"):
                if getattr(self, option) is not None:
                    raise ValueError(f"--{option} needs --plot FILE")
            return
        from experiments.reporting import saving, style
        from experiments.reporting.solution.page import chosen_page

        style.figure_format(self.file, saving.FORMATS)
        chosen_page(None, self.venue, "full" if self.width is None else self.width)

    def check_point(self, instance: Instance) -> None:
        if self.highlight is not None:
            from experiments.reporting.solution.highlight import point_number

            point_number(instance, self.highlight)

    def draw_answer(self, answer: Answer) -> None:
        if self.file is None:
            return
        if answer.reached is None:
            warn(f"{self.file} was not drawn, as no point is in reach")
            return
        from experiments.reporting import save_solution_plot

        point = self.highlight
        if point is not None and point not in answer.reached.point_names:
            warn(f"point {quoted(point)} is not highlighted, as it is out of reach")
            point = None
        save_solution_plot(
            answer.reached, answer.solution, self.file, highlight=point, **self._page_options()
        )

    def draw_trade_off(self, curve: TradeOff) -> None:
        if self.file is not None:
            from experiments.reporting import plot_trade_off, save_figure

            figure = plot_trade_off(
                curve.ranges, existing_range=curve.existing_range, **self._page_options()
            )
            save_figure(figure, self.file)

    def _page_options(self) -> dict[str, Any]:
        """The venue and the width, where they were given. Each plot has its own usual width."""
        options = {"venue": self.venue, "width": self.width}
        return {name: value for name, value in options.items() if value is not None}
