"""The units in which ratings are printed, each as a multiple of the unit of its column."""

RATING_UNITS = {
    "power_ratings": {"kW": 1.0, "W": 0.001},
    "torque_ratings": {"N·m": 1.0, "N·cm": 0.01},
}
