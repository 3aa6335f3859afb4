"""What `--plot` draws. matplotlib is loaded only if there is something to draw."""

from dataclasses import dataclass
from pathlib import Path

from algorithms import Instance
from generators.formats.answer_tables import Answer, TradeOff
from generators.output.wording import quoted, warn


@dataclass(frozen=True)
class Drawing:
    """Its choices are checked first, as a long solve must not end in a refusal."""

    file: Path | None
    width: str | None
    highlight: str | None = None

    def __post_init__(self) -> None:
        if self.file is not None:
            from experiments.reporting import saving, style

            style.figure_format(self.file, saving.FORMATS)
            style.plot_width(self.width or "full")
        elif self.width is not None or self.highlight is not None:
            raise ValueError(f"--{'width' if self.width else 'highlight'} needs --plot FILE")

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

        point, width = self.highlight, self.width or "full"
        if point is not None and point not in answer.reached.point_names:
            warn(f"point {quoted(point)} is not highlighted, as it is out of reach")
            point = None
        save_solution_plot(answer.reached, answer.solution, self.file, highlight=point, width=width)

    def draw_trade_off(self, curve: TradeOff) -> None:
        if self.file is not None:
            from experiments.reporting import plot_trade_off, save_figure

            width = self.width or "column"
            figure = plot_trade_off(curve.ranges, existing_range=curve.existing_range, width=width)
            save_figure(figure, self.file)
