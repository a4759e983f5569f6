"""Render a drawing's sheets to PNG, black on white as they would print.

    python scripts/render_dxf.py out/armacao.dxf armacao.png                  every sheet: armacao-1.png, ...
    python scripts/render_dxf.py out/armacao.dxf part.png --sheet 2 --window 20 10 320 210

A window is left, top, right and bottom, in millimetres from the sheet's top left corner. Needs matplotlib.
"""

import argparse
from pathlib import Path

import ezdxf
import numpy as np
from ezdxf.fonts import fonts

MM_PER_INCH = 25.4


def sheet_boxes(document):
    """Left, bottom, right and top of each sheet's paper, which is drawn just before its frame."""
    outlines = list(document.modelspace().query("LWPOLYLINE"))
    papers = [outlines[at - 1] for at, outline in enumerate(outlines) if outline.dxf.layer == "FUN-FOLHA"]
    return [np.concatenate([np.min(xy := paper.get_points("xy"), axis=0), np.max(xy, axis=0)]) for paper in papers]


def sheet_scales(document):
    """Metres for each millimetre of each sheet's paper, from the size of its title block."""
    return [block.dxf.xscale / 1000 for block in document.modelspace().query('INSERT[name=="CARIMBO"]')]


def anchor(entity):
    """Some point of an entity."""
    match entity.dxftype():
        case "LWPOLYLINE":
            return entity[0][:2]
        case "HATCH":
            return entity.paths[0].vertices[0][:2]
    name = next(name for name in ("start", "center", "defpoint", "insert") if entity.dxf.is_supported(name))
    return tuple(entity.dxf.get(name))[:2]


def render(document, sheet, m_per_mm, window_mm, target, pixels):
    # Imported here so that the functions above serve where matplotlib is not installed.
    from ezdxf.addons.drawing import Frontend, RenderContext, config
    from ezdxf.addons.drawing.matplotlib import MatplotlibBackend
    from ezdxf.npshapes import to_matplotlib_path
    from matplotlib.figure import Figure
    from matplotlib.patches import PathPatch

    class Backend(MatplotlibBackend):
        def draw_filled_paths(self, paths, properties):
            """By the paths' own winding: ezdxf's search for holes blots the letter ø."""
            if paths := [path for path in paths if len(path)]:
                self.ax.add_artist(PathPatch(to_matplotlib_path(paths), color=properties.color, linewidth=0))

    left, bottom, right, top = sheet
    if window_mm:
        x0, y0, x1, y1 = np.array(window_mm) * m_per_mm
        left, bottom, right, top = left + x0, top - y1, left + x1, top - y0
    inches = np.array([right - left, top - bottom]) / m_per_mm / MM_PER_INCH
    figure = Figure(figsize=tuple(inches))
    axes = figure.add_axes((0, 0, 1, 1))
    settings = config.Configuration(
        background_policy=config.BackgroundPolicy.WHITE,
        color_policy=config.ColorPolicy.BLACK,
        lineweight_scaling=72 / MM_PER_INCH,
        min_dash_length=0.1 * m_per_mm,
        max_flattening_distance=0.05 * m_per_mm,
        min_hatch_line_distance=0.1 * m_per_mm,
    )

    def on_sheet(entity):
        x, y = anchor(entity)
        return sheet[0] <= x <= sheet[2] and sheet[1] <= y <= sheet[3]

    frontend = Frontend(RenderContext(document), Backend(axes, adjust_figure=False), settings)
    frontend.draw_layout(document.modelspace(), filter_func=on_sheet)
    axes.set(xlim=(left, right), ylim=(bottom, top), aspect="auto")
    figure.savefig(target, dpi=pixels / inches.max(), facecolor="white")


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("dxf", type=Path)
    parser.add_argument("png", type=Path)
    parser.add_argument("--sheet", type=int, help="the sheet's number; every sheet if absent")
    parser.add_argument("--window", type=float, nargs=4, metavar="MM")
    parser.add_argument("--pixels", type=int, default=3000, help="of the longer side")
    args = parser.parse_args()
    document = ezdxf.readfile(args.dxf)
    if not fonts.font_manager.has_font("arial.ttf"):
        document.styles.get("FUND").dxf.font = "LiberationSans-Regular.ttf"  # the same widths
    sheets = dict(enumerate(zip(sheet_boxes(document), sheet_scales(document), strict=True), 1))
    if args.sheet is not None and args.sheet not in sheets:
        parser.error(f"{args.dxf} has sheets 1 to {len(sheets)}")
    for number in [args.sheet] if args.sheet else sheets:
        target = args.png if args.sheet else args.png.with_stem(f"{args.png.stem}-{number}")
        render(document, *sheets[number], args.window, target, args.pixels)
        print(target)


if __name__ == "__main__":
    main()
