"""Private. One reader or writer a format, and coordinate systems."""

import warnings

# numpy warns in the name of its caller, as when all the heights of a shape are NaN. This matches only our modules.
warnings.filterwarnings("ignore", module=r"reservoir_gis\.formats\.(rasters|vectors)\.")
