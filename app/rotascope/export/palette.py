"""One palette for a whole GIF, with no dithering, so that what does not move does not flicker."""

from collections.abc import Iterable

import numpy as np
from PIL import Image

from rotascope.picture.theme import Ink, Theme
from rotascope.render.offscreen import Pixels

# The last entry is left for transparency, which the encoder also uses for pixels that have not changed.
_CLEAR = 255


class Palette:
    def __init__(self, samples: Iterable[Pixels], theme: Theme) -> None:
        inks = np.round(np.array(theme.rgb) * 255).astype(np.uint8)
        seen = np.concatenate([_weighted_colours(sample) for sample in samples])
        found = Image.fromarray(seen[None]).quantize(_CLEAR - len(inks), Image.Quantize.MEDIANCUT, kmeans=1)
        colours = np.concatenate([inks, np.reshape(found.getpalette() or [], (-1, 3)).astype(np.uint8)])
        self._reference = Image.new("P", (1, 1))
        self._reference.putpalette(colours[:_CLEAR].tobytes())
        self._argb = np.zeros((256, 4), dtype=np.uint8)
        self._argb[:_CLEAR, 0], self._argb[: len(colours), 1:] = 255, colours[:_CLEAR]
        # Pillow matches colours on a coarse grid. The background must be exact, to sit unseen on a slide.
        background = inks[Ink.BACKGROUND]
        self._argb[self.indexed(np.array([[[*background, 255]]], dtype=np.uint8))[0][0, 0], 1:] = background

    def indexed(self, pixels: Pixels) -> tuple[Pixels, Pixels]:
        image = Image.fromarray(pixels).convert("RGB").quantize(palette=self._reference, dither=Image.Dither.NONE)
        indices = np.array(image)
        indices[pixels[..., 3] < 96] = _CLEAR
        return indices, self._argb


def _weighted_colours(pixels: Pixels) -> Pixels:
    """Each colour a few times at most, so that the background does not crowd out the shading."""
    colours, counts = np.unique(np.ascontiguousarray(pixels).view(np.uint32), return_counts=True)
    return np.repeat(colours, np.sqrt(counts).clip(max=30).astype(int)).view(np.uint8).reshape(-1, 4)[:, :3]
