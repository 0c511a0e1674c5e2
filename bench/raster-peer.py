"""Answers each line of "path model compressed" with the milliseconds that the peer takes from PNG to printer bytes."""
import io
import sys
import time
from unittest.mock import Mock

import ptouch
from brother_ql.conversion import convert
from brother_ql.raster import BrotherQLRaster
from PIL import Image

tape_printer = ptouch.PTP750W(Mock(), use_compression=True, high_resolution=False)
print("ready", flush=True)
for line in sys.stdin:
    path, model, compressed = line.rsplit(maxsplit=2)
    with open(path, "rb") as file:
        png = file.read()
    start = time.perf_counter()
    image = Image.open(io.BytesIO(png))
    if model.startswith("QL"):
        convert(BrotherQLRaster(model), [image], "62", compress=compressed == "true")
    else:
        tape_printer.print(ptouch.Label(image, ptouch.Tape24mm))
    print((time.perf_counter() - start) * 1000, flush=True)
