from pricenet.plots.rendering import Drawing, render
from pricenet.plots.style import finish, panels


def drawings():
    for columns in (1, 2, 3):
        figure, axes = panels(1, columns, width=4, height=2)
        axes[0].plot([0, columns])
        axes[0].yaxis.set_major_formatter(lambda value, _: f"{value:g}%")  # cannot be pickled
        yield Drawing(f"of_{columns}", finish(figure, "A line"), 50, ("png", "pdf"))


def test_several_processes_draw_the_same_files_as_one():
    alone = render(list(drawings()))
    assert len(set(alone.values())) == 6
    assert render(list(drawings()), processes=2) == alone
