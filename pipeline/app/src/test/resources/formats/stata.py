"""Writes the pandas-*.dta files. The data are made up."""
import numpy as np
import pandas as pd

times = pd.to_datetime(["2020-01-07 14:30:00.250", "1959-12-30 23:59:59.000", None])
table = pd.DataFrame({
    "unit": ["Côte", "NA", "004"],
    "tiny": np.int8([100, -127, 0]),
    "small": np.int16([32740, -32767, 0]),
    "whole": np.int32([2147483620, -2147483647, 0]),
    "single": np.float32([0.1, 16777216, np.nan]),
    "x": [1234.5, -0.25, np.nan],
    "regime": pd.Categorical(["junta", "élue", "junta"], ["élue", "junta"]),
    "note": ["a note", "", "a note"],
    **{name: times for name in ["tc", "td", "tw", "tm", "tq", "th", "ty"]},
})
for version in [114, 117, 118, 119]:
    for order in ["little", "big"]:
        # pandas 1.5 writes the strLs of a big-endian file in the wrong byte order.
        strl = {"convert_strl": ["note"]} if version > 114 and order == "little" else {}
        table.to_stata(f"pandas-{version}-{order}.dta", version=version, byteorder=order, write_index=False,
                       convert_dates={name: name for name in table.columns[8:]}, **strl)
