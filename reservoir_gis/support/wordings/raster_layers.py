"""What is found in adding an image or a terrain model as a layer."""

from reservoir_gis.support.declaring import SLIGHT, declared

NOTES = {
    "image-cut": "Only the part of the image around the reservoir is kept.",
    "image-coarsened": "The image is kept with pixels {times} times as wide. A smaller area stays sharper.",
}

ASSUMPTIONS = {
    "image-in-degrees": "The image names no coordinate system. It was taken to be in degrees of WGS 84.",
    "image-without-crs": (
        "The image names no coordinate system. It was taken to be in that of the other data. "
        "If it is not, choose its own in the layer's style."
    ),
}

DOUBTS = {
    "layer-elsewhere": declared("The layer does not reach the reservoir. Check its coordinate system.", stake=SLIGHT)
}
