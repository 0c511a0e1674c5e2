"""Answers each line of [path, model, compressed, dithered] with the milliseconds that the peer takes from file to printer bytes."""
import io
import json
import logging
import sys
import time
from unittest.mock import Mock

import ptouch
from brother_ql.conversion import convert
from brother_ql.raster import BrotherQLRaster
from PIL import Image

# brother_ql asks for the filter by a name that Pillow has dropped.
Image.ANTIALIAS = Image.LANCZOS
logging.disable(logging.WARNING)
tape_printer = ptouch.PTP750W(Mock(), use_compression=True, high_resolution=False)
print("ready", flush=True)
for line in sys.stdin:
    path, model, compressed, dithered = json.loads(line)
    with open(path, "rb") as file:
        png = file.read()
    start = time.perf_counter()
    image = Image.open(io.BytesIO(png))
    if model.startswith("QL"):
        convert(BrotherQLRaster(model), [image], "62", compress=compressed, dither=dithered)
    else:
        tape_printer.print(ptouch.Label(image, ptouch.Tape24mm))
    print((time.perf_counter() - start) * 1000, flush=True)
