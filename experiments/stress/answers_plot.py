"""An optimal answer above a solver's own."""

from dataclasses import replace

from algorithms import Centers, Instance, Solution, nearest_centers
from experiments.reporting import plot_solution, style
from generators.output.wording import counted

_PANEL_HEIGHT = 2.6


def answers_plot(
    instance: Instance, optimal: Solution, solver: str, given: Centers | None
) -> bytes:
    """Return the plot as PNG. With no `given` centers, it has the optimal answer alone."""
    panels = [("Optimal", optimal.centers)]
    if given:
        panels.append((style.legible(solver), given))
    with style.styled():
        figure = style.new_figure(style.TWO_COLUMNS, _PANEL_HEIGHT * len(panels))
        axes = figure.subplots(len(panels), squeeze=False)[:, 0]
        for ax, (name, centers) in zip(axes, panels, strict=True):
            nearest, distance = nearest_centers(instance, centers)
            plot_solution(instance, replace(optimal, centers=centers, assignment=nearest), ax)
            farthest = f"point {distance.argmax()} is farthest, at {distance.max():.10g}"
            ax.set_title(f"{name}: {counted(len(centers), 'center')}; {farthest}")
        for ax in axes[:-1]:
            ax.legend([]).remove()
        return style.render(figure, "png", bbox_inches="tight")
