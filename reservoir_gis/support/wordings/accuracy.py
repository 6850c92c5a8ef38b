"""What is found in testing a map against check points."""

ASSUMPTIONS = {
    "checks-under-vegetation": "{count} of the vertical check points must be under vegetation.",
    "checks-off-map": "{count} check points lie off the map, and do not count.",
}
DOUBTS = {
    "few-horizontal-checks": "{needed} horizontal check points are needed; there are {count}.",
    "few-vertical-checks": "{needed} vertical check points are needed; there are {count}.",
    "quadrant-short": "The {quadrant} quadrant has {share}% of the points, and needs 20%.",
    "checks-crowded": "{count} points are closer than {distance} to another.",
    "checks-elsewhere": "These points lie far from this reservoir, so the result is not put on its map.",
    "checks-do-not-fit": "Only {count} of {needed} points fit at the required spacing.",
    "checks-on-land": "{count} points are on land, since the water has no room for them.",
}
