"""Draw the README's moving picture: python -m benchmarks.readme_picture"""

import io

from matplotlib.font_manager import findfont
from PIL import Image, ImageDraw, ImageFont

from helpers import explorers
from simcourse.paths import ROOT

WIDTH, STRIP = 840, 56


def under_a_slider(picture: bytes, setting: str, share: float) -> Image.Image:
    plot = Image.open(io.BytesIO(picture))
    frame = Image.new("RGB", (plot.width, plot.height + 2 * STRIP), "white")
    frame.paste(plot, (0, 2 * STRIP - 8))
    pen, left, right = ImageDraw.Draw(frame), 0.36 * plot.width, 0.85 * plot.width
    font = ImageFont.truetype(findfont("DejaVu Sans"), 30)
    pen.text((0.1 * plot.width, STRIP), setting, "#222", font, anchor="lm")
    pen.line((left, STRIP, right, STRIP), "#bbb", 8)
    x = left + share * (right - left)
    pen.ellipse((x - 18, STRIP - 18, x + 18, STRIP + 18), "#0072b2")
    return frame.resize((WIDTH, WIDTH * frame.height // frame.width), Image.Resampling.LANCZOS)


def main() -> None:
    explorer = explorers.normal_mixture()
    steps = explorer.journeys[0].steps
    there = [
        under_a_slider(
            explorer._draw(step, "jpeg")[0], explorer.in_words(step)[1], k / (len(steps) - 1)
        )
        for k, step in enumerate(steps)
    ]
    frames = there + there[-3:0:-2]
    times = [700 if frame in (there[0], there[-1]) else 100 for frame in frames]
    path = ROOT / "docs" / "explorer.webp"
    frames[0].save(path, save_all=True, append_images=frames[1:], duration=times, quality=72)
    print(f"{path}: {len(frames)} frames, {path.stat().st_size // 1000} KB")


if __name__ == "__main__":
    main()
